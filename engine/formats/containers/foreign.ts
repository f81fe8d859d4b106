/** Files that we know by their first bytes but do not read, so that a refusal can say what they are. */
const FOREIGN: readonly [RegExp, string][] = [
  [/^....ftypqt|^....(moov|mdat|wide)/s, 'a QuickTime movie'],
  [/^....ftyp/s, 'an MPEG-4 file (M4A, AAC or Apple Lossless)'],
  [/^\xff[\xf0\xf1\xf8\xf9]|^ADIF/, 'an AAC stream'],
  [/^RIFF....AVI /s, 'an AVI movie'],
  [/^RIFF....sfbk/s, 'a SoundFont'],
  [/^MThd|^RIFF....RMID/s, 'a MIDI file'],
  [/^0&\xb2u/, 'an ASF or Windows Media file'],
  [/^.E\xdf\xa3/s, 'a Matroska or WebM file'],
  [/^\.RMF|^\.ra\xfd/, 'a RealAudio file'],
  [/^wvpk/, 'a WavPack file'],
  [/^MAC /, "a Monkey's Audio file"],
  [/^#!AMR/, 'an AMR file'],
  [/^DSD |^FRM8/, 'a DSD file'],
  [/^FORM....MAUD/s, 'an Amiga MAUD file'],
  [/^.{65}FSSD.{59}HCOM/s, 'a Macintosh HCOM file'],
  [/^.{65}Sd2f/s, 'a Sound Designer II file'],
  [/^.{65}SFIL/s, 'a Sound Designer I file'],
  [/^.{65}(FSSD|jB1 )/s, 'a SoundEdit file'],
  [/^SOUND SAMPLE DATA/, 'a SampleVision file'],
  [/^SOUND./s, 'a Sndtool file'],
  [/^ALawSoundFile/, 'a Psion file'],
  [/^MATLAB|^\0{4}.\0{3}.\0{3}\0{4}.\0{3}samplerate/s, 'a MATLAB file'],
  [/^\xf0~/, 'a MIDI sample dump'],
  [/^GF1PATCH/, 'a Gravis Ultrasound patch'],
  [/^Esignal/, 'an Esignal file'],
  [/^.{16}(\0\0j.|.j\0\0)/s, 'an ESPS file'],
  [/^.{252}@\xc3\xfc/s, 'an SPPACK file'],
  [/^\$SIGNAL FILE/, 'a Comdisco SPW file'],
  [/^GoldWave/, 'a GoldWave sample'],
  [/^SRFS/, 'a Sonic Resource Foundry file'],
  [/^DiamondWare/, 'a DiamondWare file'],
  [/^DVSM/, 'a DVSM file'],
  [/^CSRE/, 'a CSRE ADF file'],
  [/^SND |^PAC[G ]/, 'an SBStudio II file'],
  [/^DDSF/, 'a Delusion sample'],
  [/^FSM\xfe/, 'a Farandole sample'],
  [/^ULWS|^MAS_UTrack/, 'an UltraTracker file'],
  [/^SY8[05]/, 'a Yamaha SY85 file'],
  [/^LM8953/, 'a Yamaha TX16W file'],
  [/^PRAM/, 'a Kurzweil 2000 file'],
  [/^\xffU\xff\xaa/, 'a Covox V8 file'],
  [/^.{76}SCRS/s, 'a Digiplayer sample'],
  [/^ paf|^fap /, 'an Ensoniq PARIS file'],
  [/^\.SoX|^XoS\./, "a file in SoX's own format"],
];

export const FOREIGN_HEAD_BYTES = 256;

/** `head` is the file's first bytes as Latin-1. */
export function nameForeignFormat(head: string): string | undefined {
  return FOREIGN.find(([signature]) => signature.test(head))?.[1];
}
