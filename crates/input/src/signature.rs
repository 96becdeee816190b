//! Files that say what they are, and that hold no terms which can be read.

use file_format::{FileFormat, Kind};
use lincomp_core::{Error, invalid};

const DECOMPRESS: &str = "decompress it first, or pipe it in through the decompressor";
const EXTRACT: &str = "extract it first";
const AS_WAV: &str = "convert it to a WAV file of 16-bit PCM";
const PAYLOADS: &str = "export the payloads as hex, one to a line";

/// Files that may pass for text, or that `file_format` does not name. Each has the offset of its signature, the signature,
/// what the file is, and what to do with it.
const OTHERS: [(usize, &[u8], &str, &str); 11] = [
    (257, b"ustar", "a tar archive", EXTRACT),
    (0, b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "an old or encrypted Excel workbook (xls)", "save it as xlsx or CSV"),
    (0, b"PAR1\x15", "a Parquet file", "export the column as CSV"),
    (0, b"%PDF-", "a PDF document", "copy the terms into a text file"),
    (0, b"MATLAB 5.0 MAT", "a MATLAB .mat file", "save the vector with writematrix"),
    (0, b"<SALEAE>", "a Saleae capture", "export one sample for each bit"),
    (0, b"RIFX", "a big-endian WAV file", AS_WAV),
    (0, b"riff\x2e\x91\xcf\x11", "a Wave64 audio file", AS_WAV),
    (0, b"caff\0\x01", "a Core Audio file (CAF)", AS_WAV),
    (0, b"\x4d\x3c\xb2\xa1", "a packet trace (PCAP)", PAYLOADS),
    (0, b"\xa1\xb2\x3c\x4d", "a packet trace (PCAP)", PAYLOADS),
];

/// Formats whose signatures are so short, or so nearly zero, that captures begin with them too.
const UNSURE: [FileFormat; 14] = {
    use FileFormat::*;
    [
        AppleDiskImage,
        AutodeskAnimator,
        AutodeskAnimatorPro,
        BdavMpeg2TransportStream,
        Cpio,
        Gzip,
        Mpeg12Video,
        Mpeg2TransportStream,
        PictureExchange,
        SiliconGraphicsImage,
        UnixCompress,
        WindowsCursor,
        WindowsIcon,
        WindowsMetafile,
    ]
};

/// Audio that is known only by the two bytes which open each of its frames.
const FRAMED: [FileFormat; 4] = {
    use FileFormat::*;
    [AdvancedAudioCoding, AudioCodec3, Mpeg12AudioLayer2, Mpeg12AudioLayer3]
};
/// The frames of compressed audio are shorter than this, and there are at least so many.
const LONGEST_FRAME: usize = 2048;
const FEWEST_FRAMES: usize = 4;

pub fn refusal(what: &str, remedy: &str) -> Error {
    invalid!("this is {what}").advise(format!("{remedy}, or read the file's own bits with `format=bytes`"))
}

/// The refusal of a file that starts with `head`, if it has such a signature. Text may start with any few letters, so
/// only the longer signatures count there.
pub fn refusal_of(head: &[u8], is_text: bool) -> Option<Error> {
    let has = |offset: usize, signature: &[u8]| head.get(offset..).is_some_and(|rest| rest.starts_with(signature));
    if let Some((_, _, what, remedy)) = OTHERS.iter().find(|entry| has(entry.0, entry.1)) {
        return Some(refusal(what, remedy));
    }
    let format = (!is_text).then(|| FileFormat::from_bytes(head)).filter(|format| !UNSURE.contains(format))?;
    let frames = || head.windows(2).filter(|pair| head.starts_with(pair)).count();
    let (what, remedy) = match format.kind() {
        _ if FRAMED.contains(&format) && frames() < FEWEST_FRAMES.max(head.len() / LONGEST_FRAME) => return None,
        _ if [FileFormat::PcapDump, FileFormat::PcapNextGenerationDump].contains(&format) => {
            ("a packet trace", PAYLOADS)
        }
        _ if format == FileFormat::Id3v2 => return Some(refusal("an audio file (MP3)", AS_WAV)),
        _ if format == FileFormat::OggMultiplexedMedia => ("an audio file", AS_WAV),
        Kind::Audio => ("an audio file", AS_WAV),
        Kind::Video => ("a video", "save its sound as a WAV file"),
        Kind::Image => ("a picture", "give the terms as text"),
        Kind::Compressed => ("a compressed file", DECOMPRESS),
        Kind::Archive => ("a compressed archive", EXTRACT),
        _ => return None,
    };
    let names: Vec<_> = [format.name()].into_iter().chain(format.short_name()).collect();
    Some(refusal(&format!("{what} ({})", names.join(", ")), remedy))
}
