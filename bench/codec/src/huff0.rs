//! Zstandard's Huffman coder, on blocks of the largest size it takes.

#![allow(unsafe_code)]

use std::ffi::{c_int, c_uint};
use std::ptr;

use anyhow::{Result, ensure};
use zstd_sys::ZSTD_isError;

use crate::race::Codec;

const BLOCK_BYTES: usize = 128 * 1024;
const MAX_SYMBOL: c_uint = 255;
/// The longest path that zstd lets it make, and the size of the table that zstd decodes with.
const ENCODE_LOG: c_uint = 11;
const DECODE_LOG: u32 = 12;

/// Declares functions that share one signature.
macro_rules! extern_functions {
    ($($name:ident),+: $parameters:tt) => {
        unsafe extern "C" {
            $(fn $name $parameters -> usize;)+
        }
    };
}

extern_functions!(HUF_compress1X_repeat, HUF_compress4X_repeat: (
    out: *mut u8, room: usize, text: *const u8, length: usize,
    max_symbol: c_uint, table_log: c_uint, workspace: *mut u64, workspace_bytes: usize,
    old_table: *mut usize, repeat: *mut c_int, flags: c_int,
));
extern_functions!(HUF_decompress1X_DCtx_wksp, HUF_decompress4X_hufOnly_wksp: (
    table: *mut u32, text: *mut u8, length: usize, packed: *const u8, packed_length: usize,
    workspace: *mut u64, workspace_bytes: usize, flags: c_int,
));

pub enum Streams {
    One,
    Four,
}

pub struct Huff0 {
    streams: Streams,
    /// Each block's compressed length, which zstd would keep in a block header.
    lengths: Vec<usize>,
    workspace: [u64; 2048],
    flags: c_int,
}

impl Huff0 {
    pub fn new(streams: Streams) -> Self {
        // `HUF_flags_bmi2`, which also selects the decoder written in assembly.
        #[cfg(target_arch = "x86_64")]
        let flags = is_x86_feature_detected!("bmi2").into();
        #[cfg(not(target_arch = "x86_64"))]
        let flags = 0;
        Self {
            streams,
            lengths: Vec::new(),
            workspace: [0; _],
            flags,
        }
    }
}

impl Codec for Huff0 {
    fn encode(&mut self, text: &[u8], packed: &mut [u8]) -> Result<usize> {
        let compress = match self.streams {
            Streams::One => HUF_compress1X_repeat,
            Streams::Four => HUF_compress4X_repeat,
        };
        self.lengths.clear();
        let mut filled = 0;
        for block in text.chunks(BLOCK_BYTES) {
            let out = &mut packed[filled..];
            // SAFETY: each pointer comes with its slice's length. The workspace is larger than
            // `HUF_WORKSPACE_SIZE`, and null is how to say that there is no earlier table.
            let length = checked(unsafe {
                compress(
                    out.as_mut_ptr(),
                    out.len(),
                    block.as_ptr(),
                    block.len(),
                    MAX_SYMBOL,
                    ENCODE_LOG,
                    self.workspace.as_mut_ptr(),
                    size_of_val(&self.workspace),
                    ptr::null_mut(),
                    ptr::null_mut(),
                    self.flags,
                )
            })?;
            ensure!(length > 1, "huff0 does not use Huffman coding on this data");
            self.lengths.push(length);
            filled += length;
        }
        Ok(filled)
    }

    fn decode(&mut self, mut packed: &[u8], text: &mut [u8]) -> Result<()> {
        let decompress = match self.streams {
            Streams::One => HUF_decompress1X_DCtx_wksp,
            Streams::Four => HUF_decompress4X_hufOnly_wksp,
        };
        let mut table = [0; 1 + (1 << DECODE_LOG)];
        table[0] = DECODE_LOG * 0x0100_0001;
        for (block, &length) in text.chunks_mut(BLOCK_BYTES).zip(&self.lengths) {
            let bits;
            (bits, packed) = packed.split_at(length);
            // SAFETY: each pointer comes with its slice's length, and the table begins with its
            // own size, as `HUF_CREATE_STATIC_DTABLEX2` writes it.
            checked(unsafe {
                decompress(
                    table.as_mut_ptr(),
                    block.as_mut_ptr(),
                    block.len(),
                    bits.as_ptr(),
                    bits.len(),
                    self.workspace.as_mut_ptr(),
                    size_of_val(&self.workspace),
                    self.flags,
                )
            })?;
        }
        Ok(())
    }
}

fn checked(result: usize) -> Result<usize> {
    // SAFETY: it only compares a number.
    let failed = unsafe { ZSTD_isError(result) } != 0;
    ensure!(!failed, "huff0 failed with error {}", result.wrapping_neg());
    Ok(result)
}
