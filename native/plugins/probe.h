#pragma once

// Measures the latency and the tail at the present settings, and says them. The plug-in is not as new
// afterwards.
void probe(double bpm, double quietSeconds);
