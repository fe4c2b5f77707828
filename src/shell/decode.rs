//! From bytes to text, however an editor saved them.

use crate::syntax::{self, MAX_COMMAND};
use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

pub use crate::console::MAX_FILE;

/// UTF-16 without its byte-order mark shows by the zero in every other byte.
fn wide_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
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
fn narrow(line: &[u8]) -> Cow<'_, str> {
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

/// The lines of a stream, each as soon as it has come. One that passes the limit on a command is
/// cut just past it, so that it is refused without filling memory.
pub struct Lines<R> {
    reader: R,
    started: bool,
    after_return: bool,
    decoded: VecDeque<String>,
}

impl<R: BufRead> Lines<R> {
    pub fn new(reader: R) -> Self {
        Self { reader, started: false, after_return: false, decoded: VecDeque::new() }
    }

    fn read_line(&mut self) -> io::Result<Option<String>> {
        // UTF-16 comes from a file and not from a program that waits for replies, so it is read whole.
        if !std::mem::replace(&mut self.started, true)
            && wide_encoding(self.reader.fill_buf()?).is_some()
        {
            let mut bytes = Vec::new();
            self.reader.by_ref().take(MAX_FILE + 1).read_to_end(&mut bytes)?;
            if bytes.len() as u64 > MAX_FILE {
                return Err(io::Error::other("it is larger than the limit of 64 MiB"));
            }
            self.decoded = syntax::lines(&decode(&bytes)).map(String::from).collect();
        }
        if let Some(line) = self.decoded.pop_front() {
            return Ok(Some(line));
        }
        let (mut line, mut length) = (Vec::new(), 0);
        loop {
            let buffer = match self.reader.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                other => other?,
            };
            if buffer.is_empty() {
                return Ok((length > 0).then(|| narrow(&line).into_owned()));
            }
            if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                self.reader.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let piece = &buffer[..end.unwrap_or(buffer.len())];
            line.extend(&piece[..piece.len().min(MAX_COMMAND + 4 - line.len())]);
            length += piece.len();
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = piece.len() + usize::from(end.is_some());
            self.reader.consume(used);
            if end.is_some() {
                return Ok(Some(narrow(&line).into_owned()));
            }
            if length as u64 > MAX_FILE {
                return Err(io::Error::other(
                    "one line is longer than the limits of 16 MiB for a command and 64 MiB for a \
                     file",
                ));
            }
        }
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read_line().transpose()
    }
}
