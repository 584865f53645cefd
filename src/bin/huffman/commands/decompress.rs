//! `huffman decompress`: works out the format and the code, and writes the text.

use std::io::Read;

use anyhow::{Context, Result, anyhow};
use huffman::{Decompressor, Error, Format, HuffmanCode};

use super::advice;
use crate::args::DecompressArgs;
use crate::files::{Input, Output, names};
use crate::terminal;

/// How much of the input is kept, to find its magic number and to try other formats on.
const HEAD_BYTES: u64 = 4 << 20;

pub fn decompress(args: &DecompressArgs) -> Result<()> {
    let input = Input::open(&args.input)?;
    let (mut rest, mut head) = (input.reader(), Vec::new());
    let read = rest.by_ref().take(HEAD_BYTES).read_to_end(&mut head);
    read.with_context(|| format!("cannot read {}", input.name))?;
    let is_whole = (head.len() as u64) < HEAD_BYTES;
    let format = (args.format)
        .or_else(|| Format::from_magic(&head))
        .or_else(|| names::format_of(&args.input))
        .unwrap_or_default();

    let code_input = match &args.code {
        Some(_) if !format.has_code_file() => return Err(advice::no_code_file(format)),
        Some(path) => Some(input.open_other(path)?),
        None if format.has_code_file() => {
            Some(code_beside(args, &input, format).map_err(|error| {
                let help = advice::other_format(format, &head, is_whole, None);
                let help = help.unwrap_or("name the .code file with --code".into());
                anyhow!("{error:#}\nhelp: {help}")
            })?)
        }
        None => None,
    };
    let code = code_input
        .as_ref()
        .map(|file| file.load(HuffmanCode::load))
        .transpose()?;

    let path = args
        .output
        .clone()
        .unwrap_or_else(|| names::decompressed(&args.input));
    let inputs: Vec<_> = code_input.iter().chain([&input]).collect();
    let mut output = Output::create(&path, args.force, &inputs)?;
    let result = Decompressor::new(format)
        .code(code.as_ref())
        .limit(args.max_output.as_u64())
        .file_size(if is_whole {
            Some(head.len() as u64)
        } else {
            input.size
        })
        .run(head.chain(rest), output.writer());
    result.map_err(|error| match error {
        Error::Write(error) => output.blame(error),
        error => {
            // The file may also be in another format, one that needs a code.
            let beside = || {
                code_beside(args, &input, format)
                    .ok()?
                    .load(HuffmanCode::load)
                    .ok()
            };
            let help = advice::other_format(format, &head, is_whole, code.or_else(beside).as_ref());
            let help = help.or_else(|| advice::for_decompressing(&error, format));
            advice::with_help(&format!("{}, read as {format}", input.name), &error, help)
        }
    })?;

    let announces = args.output.is_none() && output.is_file();
    output.finish()?;
    if announces {
        terminal::tell(&format!("wrote {}", path.display()));
    }
    Ok(())
}

fn code_beside(args: &DecompressArgs, input: &Input, format: Format) -> Result<Input> {
    let found = match names::is_stream(&args.input) {
        true => Err(anyhow!(
            "the input is not a regular file, so no .code file is next to it"
        )),
        false => Input::open(&names::code_beside(&args.input)),
    };
    found.with_context(|| format!("{}, read as {format}, needs a .code file", input.name))
}
