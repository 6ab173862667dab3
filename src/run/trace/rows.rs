//! Cuts a trace into rows and cells. A row is one line, so that a message can give its number
//! and a stray quote cannot swallow the rest of the file.

use super::TraceError;
use crate::base::messages::msg;
use std::io::BufRead;

const LONGEST_ROW: usize = 16 << 20;

pub(super) struct Rows<'a> {
    input: Box<dyn BufRead + 'a>,
    /// The current row, without its ending.
    pub bytes: Vec<u8>,
    /// From 1.
    pub number: u64,
    after_cr: bool,
}

impl<'a> Rows<'a> {
    pub fn new(input: Box<dyn BufRead + 'a>) -> Self {
        Rows { input, bytes: Vec::new(), number: 0, after_cr: false }
    }

    /// False at the end of the input.
    pub fn advance(&mut self) -> Result<bool, TraceError> {
        self.bytes.clear();
        self.number += 1;
        if self.after_cr && self.input.fill_buf()?.first() == Some(&b'\n') {
            self.input.consume(1);
        }
        while self.bytes.len() <= LONGEST_ROW {
            let buffer = self.input.fill_buf()?;
            let ending = buffer.iter().position(|byte| matches!(byte, b'\r' | b'\n'));
            let taken = ending.unwrap_or(buffer.len());
            self.bytes.extend_from_slice(&buffer[..taken]);
            self.after_cr = buffer.get(taken) == Some(&b'\r');
            self.input.consume(taken + usize::from(ending.is_some()));
            if ending.is_some() || taken == 0 {
                return Ok(ending.is_some() || !self.bytes.is_empty());
            }
        }
        Err(TraceError::at(self.number, 0, "", msg!("trace-row-too-long", limit = LONGEST_ROW >> 20)))
    }
}

pub(super) struct Splitter {
    reader: csv_core::Reader,
    text: Vec<u8>,
    ends: Vec<usize>,
    count: usize,
}

impl Splitter {
    pub fn new(separator: u8) -> Self {
        Splitter {
            reader: csv_core::ReaderBuilder::new().delimiter(separator).build(),
            text: Vec::new(),
            ends: Vec::new(),
            count: 0,
        }
    }

    pub fn split(&mut self, row: &[u8]) {
        if self.text.len() <= row.len() {
            self.text.resize(row.len() + 1, 0);
            self.ends.resize(row.len() + 2, 0);
        }
        self.reader.reset();
        let (_, _, written, ended) = self.reader.read_record(row, &mut self.text, &mut self.ends);
        // Empty input tells the reader that the last cell is over.
        self.count = ended + self.reader.read_record(&[], &mut self.text[written..], &mut self.ends[ended..]).3;
    }

    pub fn cells(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.count)
            .map(|index| &self.text[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]])
    }
}
