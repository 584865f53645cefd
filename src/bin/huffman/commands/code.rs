//! `huffman code`: writes the `.code` file for a text.

use anyhow::Result;

use crate::args::CodeArgs;
use crate::files::{Input, Output};

pub fn code(args: &CodeArgs) -> Result<()> {
    let input = Input::open(&args.input)?;
    let output = Output::create(&args.output, args.force, &[&input])?;
    let code = args.format.code_for(&input.counts()?);
    output.fill(|out| code.save(out))
}
