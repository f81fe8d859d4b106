// Feeds the driver's counter: counter RATE BLOCK [server]. Each line in is a callback's time and the server's
// frame, and each line out is the frame that it was given, or -1 while the stream is starting.
#include "counter.h"

#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
  Counter counter = counterCreate(atof(argv[1]), atof(argv[2]), argc > 3);
  double seconds;
  for (unsigned serverFrame; scanf("%lf %u", &seconds, &serverFrame) == 2; counter.frame += atoi(argv[2])) {
    if (counter.hasServer) countByServer(&counter, serverFrame);
    countByClock(&counter, seconds);
    printf("%lld\n", counter.isSteady ? (long long)counter.frame : -1);
  }
}
