//! zlib in its Huffman-only mode, as a raw stream, so that no checksum is timed.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::mem::MaybeUninit;

use anyhow::{Result, ensure};
use libz_sys as z;

use crate::race::Codec;

const RAW_WINDOW_BITS: c_int = -15;
/// The most memory, which gives the longest blocks.
const MEMORY_LEVEL: c_int = 9;
const STREAM_SIZE: c_int = size_of::<z::z_stream>() as c_int;

pub struct Zlib;

impl Codec for Zlib {
    fn encode(&mut self, text: &[u8], packed: &mut [u8]) -> Result<usize> {
        // SAFETY: `run` passes a stream that is ready to be initialised, used and ended.
        run(text, packed, |stream| unsafe {
            z::deflateInit2_(
                stream,
                z::Z_DEFAULT_COMPRESSION,
                z::Z_DEFLATED,
                RAW_WINDOW_BITS,
                MEMORY_LEVEL,
                z::Z_HUFFMAN_ONLY,
                z::zlibVersion(),
                STREAM_SIZE,
            );
            let status = z::deflate(stream, z::Z_FINISH);
            z::deflateEnd(stream);
            status
        })
    }

    fn decode(&mut self, packed: &[u8], text: &mut [u8]) -> Result<()> {
        // SAFETY: `run` passes a stream that is ready to be initialised, used and ended.
        run(packed, text, |stream| unsafe {
            z::inflateInit2_(stream, RAW_WINDOW_BITS, z::zlibVersion(), STREAM_SIZE);
            let status = z::inflate(stream, z::Z_FINISH);
            z::inflateEnd(stream);
            status
        })?;
        Ok(())
    }
}

/// Gives `work` a stream from `input` to `output`, and returns how much it wrote.
fn run(
    input: &[u8],
    output: &mut [u8],
    work: impl FnOnce(*mut z::z_stream) -> c_int,
) -> Result<usize> {
    // Null allocators select zlib's own, but are no valid Rust value, hence the raw pointer.
    let mut stream = MaybeUninit::<z::z_stream>::zeroed();
    let stream = stream.as_mut_ptr();
    // SAFETY: the stream and both slices outlive this block, and zlib does not write its input.
    let (status, written) = unsafe {
        (*stream).next_in = input.as_ptr().cast_mut();
        (*stream).avail_in = input.len().try_into()?;
        (*stream).next_out = output.as_mut_ptr();
        (*stream).avail_out = output.len().try_into()?;
        (work(stream), (*stream).total_out)
    };
    ensure!(
        status == z::Z_STREAM_END,
        "zlib failed with status {status}"
    );
    Ok(written.try_into()?)
}
