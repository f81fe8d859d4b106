/* eslint-disable no-control-regex -- These match bytes. */
/** Files that we know by their first bytes, and hand to FFmpeg. */
const FOR_FFMPEG: readonly [RegExp, string][] = [
  [/^....ftypqt|^....(moov|mdat|wide)/s, 'a QuickTime movie'],
  [/^....ftyp/s, 'an MPEG-4 file (M4A, AAC or Apple Lossless)'],
  [/^\xff[\xf0\xf1\xf8\xf9]|^ADIF/, 'an AAC stream'],
  [/^RIFF....AVI /s, 'an AVI movie'],
  [/^0&\xb2u/, 'an ASF or Windows Media file'],
  [/^.E\xdf\xa3/s, 'a Matroska or WebM file'],
  [/^\.RMF|^\.ra\xfd/, 'a RealAudio file'],
  [/^wvpk/, 'a WavPack file'],
  [/^MAC /, "a Monkey's Audio file"],
  [/^#!AMR/, 'an AMR file'],
  [/^DSD |^FRM8/, 'a DSD file'],
  [/^ paf|^fap /, 'an Ensoniq PARIS file'],
  [/^PVF[12]\n/, 'a Portable Voice Format file'],
  [/^\.SoX|^XoS\./, "a file in SoX's own format"],
  [/^\x0bw/, 'an AC-3 stream'],
  [/^\x7f\xfe\x80\x01/, 'a DTS stream'],
  [/^\0\0\x01\xba|^(.{4})?G.{187}(.{4})?G.{187}(.{4})?G/s, 'an MPEG video stream'],
  [/^FLV\x01/, 'a Flash video'],
  [/^\x06\x0e\+4/, 'an MXF file'],
  [/^TTA1|^tBaK|^ajkg/, 'a TTA, TAK or Shorten file'],
  [/^MPCK|^MP\+/, 'a Musepack file'],
];

/** Files that neither of us reads, so that a refusal can say what they are. */
const UNREAD: readonly [RegExp, string][] = [
  [/^RIFF....sfbk/s, 'a SoundFont'],
  [/^MThd|^RIFF....RMID/s, 'a MIDI file'],
  [/^.{65}SFIL/s, 'a Sound Designer I file'],
  [/^.{65}(FSSD|jB1 )/s, 'a SoundEdit file'],
  [/^MATLAB 7/, 'a MATLAB 7.3 file (HDF5)'],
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
  [/^PRAM/, 'a Kurzweil 2000 file'],
  [/^\xffU\xff\xaa/, 'a Covox V8 file'],
  [/^.{76}SCRS/s, 'a Digiplayer sample'],
  [/^Extended Instrument: /, 'a FastTracker instrument'],
];

export const FOREIGN_HEAD_BYTES = 400;

/** `head` is the file's first bytes as Latin-1. */
export function nameForeignFormat(head: string): { name: string; isForFfmpeg: boolean } | undefined {
  const known = [...FOR_FFMPEG, ...UNREAD].find(([signature]) => signature.test(head));
  return known && { name: known[1], isForFfmpeg: FOR_FFMPEG.includes(known) };
}
