//! A CSV file as a spreadsheet may have saved it, in which cells can be replaced with no other byte changed.

use crate::decode::{narrow, wide_encoding};
use csv_core::{ReadFieldResult, ReaderBuilder};
use encoding_rs::{Encoding, UTF_16BE};
use std::ops::Range;

const MAX_CELLS: usize = 2_000_000;

pub struct Cell {
    pub text: String,
    /// Where it stands among the bytes, with its quotes.
    span: Range<usize>,
}

pub struct Table {
    /// UTF-16 is held as UTF-8. In any other encoding the signs of CSV are bytes of their own.
    bytes: Vec<u8>,
    wide: Option<&'static Encoding>,
    pub separator: u8,
    pub rows: Vec<Vec<Cell>>,
}

/// At most `most` rows, from `start` on.
fn split(bytes: &[u8], start: usize, separator: u8, most: usize) -> Result<Vec<Vec<Cell>>, String> {
    let mut reader = ReaderBuilder::new().delimiter(separator).build();
    let mut rows = Vec::new();
    let mut row = Vec::new();
    let mut text = Vec::new();
    let mut from = start;
    let mut at = start;
    let mut cells = 0;
    let mut buffer = [0; 256];
    while rows.len() < most {
        let (result, read, written) = reader.read_field(&bytes[at..], &mut buffer);
        at += read;
        text.extend_from_slice(&buffer[..written]);
        let record_end = match result {
            ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => continue,
            ReadFieldResult::End => break,
            ReadFieldResult::Field { record_end } => record_end,
        };
        // The last byte that was read ends the cell, unless the file does.
        let mut span = from..at - usize::from(read > 0);
        // The first cell of a row is read together with what is left of the line breaks before it.
        while row.is_empty() && !span.is_empty() && b"\r\n".contains(&bytes[span.start]) {
            span.start += 1;
        }
        row.push(Cell { text: narrow(&std::mem::take(&mut text)).trim().into(), span });
        from = at;
        cells += 1;
        if cells > MAX_CELLS {
            return Err("it has more than the limit of 2,000,000 cells".into());
        }
        if record_end {
            rows.push(std::mem::take(&mut row));
        }
    }
    Ok(rows)
}

/// How many cells most of the first rows have. A title above the headings may have fewer.
fn usual_columns(bytes: &[u8], start: usize, separator: u8) -> usize {
    let rows = split(bytes, start, separator, 20).unwrap_or_default();
    let mut lengths: Vec<usize> = rows.iter().map(Vec::len).collect();
    lengths.sort();
    lengths.get(lengths.len() / 2).copied().unwrap_or(0)
}

impl Table {
    pub fn read(bytes: &[u8]) -> Result<Self, String> {
        if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
            return Err("it is a workbook or a zip. Save it as CSV".into());
        }
        let wide = wide_encoding(bytes);
        let bytes = match wide.map(|encoding| encoding.decode_without_bom_handling(bytes)) {
            Some((_, true)) => return Err("it is not valid UTF-16".into()),
            Some((text, false)) => text.into_owned().into_bytes(),
            None => bytes.to_vec(),
        };
        let mut start = if bytes.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 };
        // Excel's way to name the separator.
        if bytes[start..].starts_with(b"sep=") {
            start = bytes.len().min(start + 5);
        }
        let columns = |separator: &u8| usual_columns(&bytes, start, *separator);
        let separator = [b'\t', b';', b','].into_iter().max_by_key(columns).unwrap_or(b',');
        let rows = split(&bytes, start, separator, usize::MAX)?;
        Ok(Self { bytes, wide, separator, rows })
    }

    pub fn row(&self, row: usize) -> Vec<&str> {
        self.rows[row].iter().map(|cell| cell.text.as_str()).collect()
    }

    /// A row may lack its last cells.
    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.rows[row].get(column).map_or("", |cell| &cell.text)
    }

    /// The file with `numbers` in `column`. They come by row, in order.
    pub fn with(&self, column: usize, numbers: &[(usize, String)]) -> Vec<u8> {
        let mut out = Vec::new();
        let mut copied = 0;
        for (row, number) in numbers {
            let cells = &self.rows[*row];
            let end = cells[cells.len() - 1].span.end;
            let span = cells.get(column).map_or(end..end, |cell| cell.span.clone());
            out.extend_from_slice(&self.bytes[copied..span.start]);
            out.extend(std::iter::repeat_n(
                self.separator,
                (column + 1).saturating_sub(cells.len()),
            ));
            let was_quoted = self.bytes[span.clone()].starts_with(b"\"");
            let quote =
                if was_quoted || number.contains(char::from(self.separator)) { "\"" } else { "" };
            out.extend(format!("{quote}{number}{quote}").bytes());
            copied = span.end;
        }
        out.extend_from_slice(&self.bytes[copied..]);
        let Some(encoding) = self.wide else { return out };
        let in_order = if encoding == UTF_16BE { u16::to_be_bytes } else { u16::to_le_bytes };
        String::from_utf8_lossy(&out).encode_utf16().flat_map(in_order).collect()
    }
}
