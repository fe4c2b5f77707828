//! The lines of standard input, in any encoding.

use crate::console::MAX_FILE;
use crate::decode::{decode, narrow, wide_encoding};
use crate::syntax::{self, MAX_COMMAND};
use std::collections::VecDeque;
use std::io::{self, BufRead, Read};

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
        let mut line = Vec::new();
        let mut length = 0;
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
