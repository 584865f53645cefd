//! This project's codec, through the functions that the `huffman` command calls.

use std::io::Cursor;

use anyhow::Result;
use huffman::{Decompressor, Format, HuffmanCode};

use crate::race::Codec;

pub struct Ours {
    format: Format,
    code: Option<HuffmanCode>,
}

impl Ours {
    pub fn new(format: Format) -> Self {
        Self { format, code: None }
    }
}

impl Codec for Ours {
    fn encode(&mut self, text: &[u8], packed: &mut [u8]) -> Result<usize> {
        let mut out = Cursor::new(packed);
        let code = huffman::compress(self.format, None, Cursor::new(text), &mut out)?;
        self.code = self.format.has_code_file().then_some(code);
        Ok(out.position() as usize)
    }

    fn decode(&mut self, packed: &[u8], text: &mut [u8]) -> Result<()> {
        Decompressor::new(self.format)
            .code(self.code.as_ref())
            .run(packed, text)?;
        Ok(())
    }
}
