//! `huffman compress`: writes a compressed file and, if it built one, its `.code` file.

use std::path::Path;

use anyhow::{Result, bail};
use huffman::{Error, HuffmanCode};

use super::advice;
use crate::args::CompressArgs;
use crate::files::{Input, Output, names};
use crate::terminal;

pub fn compress(args: &CompressArgs) -> Result<()> {
    let format = args.format;
    if !format.has_code_file() && (args.code.is_some() || args.save_code.is_some()) {
        return Err(advice::no_code_file(format));
    }
    let input = Input::open(&args.input)?;
    let code_input = args
        .code
        .as_ref()
        .map(|path| input.open_other(path))
        .transpose()?;
    let given = code_input
        .as_ref()
        .map(|file| file.load(HuffmanCode::load))
        .transpose()?;

    let path = args
        .output
        .clone()
        .unwrap_or_else(|| names::compressed(&args.input, format));
    let inputs: Vec<_> = code_input.iter().chain([&input]).collect();
    let mut output = Output::create(&path, args.force, &inputs)?;
    if output.is_terminal() && !args.force {
        bail!("a terminal cannot show compressed bytes; name a file with -o, or use --force");
    }
    let builds_code_file = format.has_code_file() && given.is_none();
    let code_output = builds_code_file
        .then(|| code_output(args, &input, &path, &output))
        .transpose()?;

    let result = huffman::compress(
        format,
        given.as_ref(),
        input.rewindable_reader()?,
        output.writer(),
    );
    let code = result.map_err(|error| match error {
        Error::Write(error) => output.blame(error),
        error => advice::with_help(&input.name, &error, advice::for_compressing(&error)),
    })?;

    let files = code_output
        .iter()
        .chain([&output])
        .filter(|output| output.is_file());
    let written: Vec<_> = files.map(|file| file.name.clone()).collect();
    // The code comes first, since the bits are of no use without it.
    if let Some(code_output) = code_output {
        code_output.fill(|out| code.save(out))?;
    }
    output.finish()?;
    if args.output.is_none() && !written.is_empty() {
        terminal::tell(&format!("wrote {}", written.join(" and ")));
    }
    Ok(())
}

/// Where the built code goes, given that the bits go to `output`, at `path`.
fn code_output(args: &CompressArgs, input: &Input, path: &Path, output: &Output) -> Result<Output> {
    let code_path = match &args.save_code {
        Some(code_path) => code_path.clone(),
        None if output.is_file() => names::code_beside(path),
        None if path == "/dev/null" => path.into(),
        None => bail!(
            "the {} format needs a .code file, but there is no place for one next to {}\n\
             help: name one with --save-code FILE, or use --format duke, which needs no .code file",
            args.format,
            output.name
        ),
    };
    let code_output = Output::create(&code_path, args.force, &[input])?;
    if code_output.collides_with(output) {
        bail!(
            "the code and the bits cannot both go to {}; choose another output",
            output.name
        );
    }
    Ok(code_output)
}
