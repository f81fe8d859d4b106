import type { TagKeys } from './names.ts';

const pairs = (text: string): TagKeys =>
  Object.fromEntries(
    text
      .trim()
      .split(/\s+/)
      .map((pair) => pair.split('=')),
  );

/** The text and link frames of ID3v2.4 and iTunes, under the names that Vorbis comments have for them. */
export const ID3_FRAMES = pairs(`
  title=TIT2 artist=TPE1 album=TALB date=TDRC genre=TCON copyright=TCOP track=TRCK software=TSSE
  albumartist=TPE2 conductor=TPE3 remixer=TPE4 composer=TCOM lyricist=TEXT label=TPUB isrc=TSRC
  discnumber=TPOS discsubtitle=TSST grouping=TIT1 subtitle=TIT3 bpm=TBPM key=TKEY language=TLAN mood=TMOO
  media=TMED filetype=TFLT encodedby=TENC owner=TOWN produced=TPRO involvedpeople=TIPL musicians=TMCL
  originalalbum=TOAL originalartist=TOPE originallyricist=TOLY originalfilename=TOFN originaldate=TDOR
  releasedate=TDRL encodingtime=TDEN taggingtime=TDTG playlistdelay=TDLY radiostation=TRSN radioowner=TRSO
  albumsort=TSOA artistsort=TSOP titlesort=TSOT albumartistsort=TSO2 composersort=TSOC compilation=TCMP
  podcastcategory=TCAT podcastdescription=TDES podcastid=TGID podcastkeywords=TKWD
  commercialurl=WCOM license=WCOP fileurl=WOAF website=WOAR sourceurl=WOAS radiourl=WORS paymenturl=WPAY labelurl=WPUB
`);

/** Frames with a description of their own, which follows the name after a colon: `comment:venue`. */
export const DESCRIBED_FRAMES = pairs('comment=COMM lyrics=USLT url=WXXX');

/** What ID3v2.4 calls the frames of versions 2.2 and 2.3. */
export const RENAMED_FRAMES = pairs(`
  TORY=TDOR IPLS=TIPL TT1=TIT1 TT2=TIT2 TT3=TIT3 TP1=TPE1 TP2=TPE2 TP3=TPE3 TP4=TPE4 TCM=TCOM TXT=TEXT TLA=TLAN
  TCO=TCON TAL=TALB TPA=TPOS TRK=TRCK TRC=TSRC TYE=TYER TDA=TDAT TIM=TIME TRD=TRDA TMT=TMED TFT=TFLT TBP=TBPM
  TCR=TCOP TPB=TPUB TEN=TENC TSS=TSSE TOF=TOFN TLE=TLEN TSI=TSIZ TDY=TDLY TKE=TKEY TOT=TOAL TOA=TOPE TOL=TOLY
  TOR=TDOR TXX=TXXX TCP=TCMP TSA=TSOA TSP=TSOP TST=TSOT TS2=TSO2 TSC=TSOC IPL=TIPL WAF=WOAF WAR=WOAR WAS=WOAS
  WCM=WCOM WCP=WCOP WPB=WPUB WXX=WXXX COM=COMM ULT=USLT SLT=SYLT UFI=UFID POP=POPM CNT=PCNT GEO=GEOB MCI=MCDI
  ETC=ETCO STC=SYTC RVA=RVAD EQU=EQUA REV=RVRB
`);

/** ID3v1's genres with Winamp's additions, which later tags also refer to by number. */
export const GENRES =
  `Blues,Classic Rock,Country,Dance,Disco,Funk,Grunge,Hip-Hop,Jazz,Metal,New Age,Oldies,Other,Pop,R&B,
Rap,Reggae,Rock,Techno,Industrial,Alternative,Ska,Death Metal,Pranks,Soundtrack,Euro-Techno,Ambient,Trip-Hop,Vocal,
Jazz+Funk,Fusion,Trance,Classical,Instrumental,Acid,House,Game,Sound Clip,Gospel,Noise,Alternative Rock,Bass,Soul,Punk,
Space,Meditative,Instrumental Pop,Instrumental Rock,Ethnic,Gothic,Darkwave,Techno-Industrial,Electronic,Pop-Folk,
Eurodance,Dream,Southern Rock,Comedy,Cult,Gangsta,Top 40,Christian Rap,Pop/Funk,Jungle,Native American,Cabaret,New Wave,
Psychedelic,Rave,Showtunes,Trailer,Lo-Fi,Tribal,Acid Punk,Acid Jazz,Polka,Retro,Musical,Rock & Roll,Hard Rock,Folk,
Folk-Rock,National Folk,Swing,Fast Fusion,Bebop,Latin,Revival,Celtic,Bluegrass,Avantgarde,Gothic Rock,Progressive Rock,
Psychedelic Rock,Symphonic Rock,Slow Rock,Big Band,Chorus,Easy Listening,Acoustic,Humour,Speech,Chanson,Opera,
Chamber Music,Sonata,Symphony,Booty Bass,Primus,Porn Groove,Satire,Slow Jam,Club,Tango,Samba,Folklore,Ballad,
Power Ballad,Rhythmic Soul,Freestyle,Duet,Punk Rock,Drum Solo,A Cappella,Euro-House,Dance Hall,Goa,Drum & Bass,
Club-House,Hardcore,Terror,Indie,Britpop,Afro-Punk,Polsk Punk,Beat,Christian Gangsta Rap,Heavy Metal,Black Metal,
Crossover,Contemporary Christian,Christian Rock,Merengue,Salsa,Thrash Metal,Anime,J-Pop,Synthpop,Abstract,Art Rock,
Baroque,Bhangra,Big Beat,Breakbeat,Chillout,Downtempo,Dub,EBM,Eclectic,Electro,Electroclash,Emo,Experimental,Garage,
Global,IDM,Illbient,Industro-Goth,Jam Band,Krautrock,Leftfield,Lounge,Math Rock,New Romantic,Nu-Breakz,Post-Punk,
Post-Rock,Psytrance,Shoegaze,Space Rock,Trop Rock,World Music,Neoclassical,Audiobook,Audio Theatre,Neue Deutsche Welle,
Podcast,Indie Rock,G-Funk,Dubstep,Garage Rock,Psybient`.split(/,\n?/);

/** Spells out `17`, `(17)` and `(17)(9)Own words`. */
export function genresIn(text: string): string[] {
  const [, references = '', rest] = /^((?:\(\d{1,3}\))+|\d{1,3}$)?(.*)$/s.exec(text) ?? [];
  const named = (references.match(/\d+/g) ?? []).map((number) => GENRES.at(Number(number)) ?? number);
  return [...named, rest];
}
