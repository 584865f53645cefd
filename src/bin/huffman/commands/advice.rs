//! Says what to try next when compressing or decompressing fails.

use std::io;

use anyhow::anyhow;
use huffman::{Decompressor, Error, Format, HuffmanCode, PSEUDO_EOF};

/// Keeps a trial of the wrong format brief. A byte holds at most eight symbols.
const TRIAL_LIMIT: u64 = 32 << 20;

pub fn with_help(subject: &str, error: &Error, help: Option<String>) -> anyhow::Error {
    match help {
        Some(help) => anyhow!("{subject}: {error}\nhelp: {help}"),
        None => anyhow!("{subject}: {error}"),
    }
}

pub fn no_code_file(format: Format) -> anyhow::Error {
    let help = "leave the .code file out, or choose a p3 format with --format";
    with_help(format.name(), &Error::CodeNotUsed, Some(help.into()))
}

pub fn for_compressing(error: &Error) -> Option<String> {
    let help = match error {
        Error::NoPath(PSEUDO_EOF) => "for a code without PSEUDO_EOF, use --format p3 or p3-msb",
        Error::NoPath(_) => "the code was made for another text; leave out --code to build one",
        Error::EmptyPath => "give the symbol the path 0, or leave out --code to build a code",
        Error::TooLarge => "--format duke and the p3 formats have no such limit",
        Error::InputChanged => "try again when no other program is writing to the file",
        _ => return None,
    };
    Some(help.into())
}

pub fn for_decompressing(error: &Error, format: Format) -> Option<String> {
    let help = match error {
        Error::Read(_) => return None,
        Error::OverLimit(_) => "if the text is really that long, raise --max-output",
        Error::UtAustin => "decompress it with that course's own program",
        Error::EmptyPath => "compress the original again; `huffman compress` uses the path 0",
        Error::NoPath(PSEUDO_EOF) => "for a code without PSEUDO_EOF, use --format p3 or p3-msb",
        Error::StrayEndMark => "for a code with PSEUDO_EOF, use --format p3-eof",
        Error::CutHeader | Error::CutData => "copy the file again, or check its --format",
        _ if format.has_code_file() => {
            "check that the file is complete, and that it was made with this code and this --format"
        }
        _ => "the file is damaged, or was made in another --format",
    };
    Some(help.into())
}

/// Names the formats, besides the one `tried`, in which the file that begins with `head`
/// decodes without an error.
pub fn other_format(
    tried: Format,
    head: &[u8],
    is_whole: bool,
    code: Option<&HuffmanCode>,
) -> Option<String> {
    let is_duke = |format| matches!(format, Format::Duke | Format::DukeCounts);
    if let Some(format) = Format::from_magic(head) {
        return (!is_duke(tried))
            .then(|| format!("the file has Duke's magic number; try --format {format}"));
    }
    let reads_cleanly = |format: &&Format| {
        let code = code.filter(|_| format.has_code_file());
        let trial = Decompressor::new(**format).code(code).limit(TRIAL_LIMIT);
        is_whole && **format != tried && trial.run(head, io::sink()).is_ok()
    };
    let formats = Format::ALL.iter().filter(reads_cleanly);
    let options: Vec<_> = formats.map(|format| format!("--format {format}")).collect();
    (!options.is_empty()).then(|| {
        format!(
            "the file decodes without an error with {}",
            options.join(" or ")
        )
    })
}
