//! From bytes to text, however an editor saved them.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;

/// UTF-16 without its byte-order mark shows by the zero in every other byte.
pub fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let zeros_at = |parity: usize| {
        bytes.iter().take(64).skip(parity).step_by(2).filter(|byte| **byte == 0).count()
    };
    let half = (bytes.len().min(64) / 4).max(1);
    match Encoding::for_bom(bytes) {
        Some((encoding, _)) => Some(encoding).filter(|encoding| *encoding != encoding_rs::UTF_8),
        None if zeros_at(1) >= half => Some(UTF_16LE),
        None => (zeros_at(0) >= half).then_some(UTF_16BE),
    }
}

fn utf32(bytes: &[u8]) -> Option<String> {
    let read = match bytes.get(..4)? {
        [0xff, 0xfe, 0, 0] => u32::from_le_bytes,
        [0, 0, 0xfe, 0xff] => u32::from_be_bytes,
        _ => return None,
    };
    Some(
        bytes[4..]
            .as_chunks()
            .0
            .iter()
            .map(|unit| char::from_u32(read(*unit)).unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect(),
    )
}

/// UTF-8 or, where that is not valid, Windows-1252.
pub fn narrow(line: &[u8]) -> Cow<'_, str> {
    let line = line.strip_prefix(b"\xef\xbb\xbf").unwrap_or(line);
    str::from_utf8(line)
        .map_or_else(|_| WINDOWS_1252.decode_without_bom_handling(line).0, Cow::Borrowed)
}

/// A file may have been pasted together from several, so each line is decoded by itself.
pub fn decode(bytes: &[u8]) -> String {
    match (utf32(bytes), wide_encoding(bytes)) {
        (Some(text), _) => text,
        (_, Some(encoding)) => encoding.decode(bytes).0.into_owned(),
        _ => bytes.split_inclusive(|byte| *byte == b'\n').map(narrow).collect(),
    }
}

/// The text of the file `name`, unless it has more than `limit` bytes or is no plain text.
pub fn session(name: &str, bytes: &[u8], limit: u64) -> Result<String, String> {
    if bytes.len() as u64 > limit {
        return Err(format!("`{name}` is larger than the limit of {} MiB.", limit >> 20));
    }
    let kinds: [(&[u8], &str); 3] = [
        (b"PK\x03\x04", "a zip archive or an office document"),
        (b"%PDF-", "a PDF"),
        (b"{\\rtf", "rich text"),
    ];
    match kinds.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        Some((_, kind)) => {
            Err(format!("`{name}` is {kind}. A session is plain text: save it as that."))
        }
        None => Ok(decode(bytes)),
    }
}
