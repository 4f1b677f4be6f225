//! From the bytes of a file to text.

use std::io::{self, Read};

use super::{
    error::{Cause, Error},
    limits::MAX_FILE_BYTES,
};

/// All the bytes of a source, unless there are more than `limit`.
///
/// `size` is the length that the source reports, so that a long file is refused unread. A pipe
/// reports 0, and is refused once it has passed the limit.
pub fn read_bounded(source: impl Read, size: u64, limit: usize) -> io::Result<Vec<u8>> {
    if size <= limit as u64 {
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(size as usize)?;
        if source.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes)? <= limit {
            return Ok(bytes);
        }
    }
    let mebibytes = limit.div_ceil(1 << 20);
    Err(io::Error::other(format!("it is larger than the limit of {mebibytes} MiB")))
}

/// Decodes UTF-8 or UTF-16, drops a byte-order mark, and ends every line with `\n`.
///
/// Other encodings are refused, since their bytes do not say which one they are.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(Cause::LongFile.at(0..0).locate(""));
    }
    let (mut text, mut complete) = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // The signatures of .xlsx and .ods, and of .xls.
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            return Err(Cause::Workbook.at(0..0).locate(""));
        }
        // UTF-16 without a mark: its first character is nearly always ASCII, and so has a zero
        // byte, which no text in UTF-8 has.
        [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, _, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    if let Some(zero) = text.find('\0') {
        text.truncate(zero);
        complete = false;
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if complete { Ok(text) } else { Err(Cause::Encoding.at(text.len()..text.len()).locate(&text)) }
}

/// The text up to the first invalid byte, and whether that is all of it.
fn utf8(bytes: &[u8]) -> (String, bool) {
    match str::from_utf8(bytes) {
        Ok(text) => (text.to_owned(), true),
        Err(error) => (String::from_utf8_lossy(&bytes[..error.valid_up_to()]).into_owned(), false),
    }
}

/// Like [`utf8`], for 16-bit units in the given byte order.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    let text: String = char::decode_utf16(units).map_while(Result::ok).collect();
    let complete = 2 * text.encode_utf16().count() == bytes.len();
    (text, complete)
}
