//! The command line and its help.

use std::path::PathBuf;

use bytesize::ByteSize;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Parser, Subcommand};
use huffman::{Decompressor, Format, Weights};

/// Builds, applies, explains and checks Huffman codes in the courses' file formats
#[derive(Parser)]
#[command(
    name = "huffman",
    version,
    after_help = "\
Examples:
  huffman compress story.txt              writes story.short and story.code
  huffman decompress story.short          writes story.new
  huffman explain --text 'go go gophers'
  huffman check story.code --for story.txt

Use - as a file name for standard input or output."
)]
pub struct Args {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Build the code for a file and write it as a .code file
    Code(CodeArgs),
    /// Compress a file
    Compress(CompressArgs),
    /// Decompress a file
    Decompress(DecompressArgs),
    /// Show a code's table and tree, and what it saves
    Explain(ExplainArgs),
    /// Say whether a .code file is prefix-free, complete, in preorder and optimal
    Check(CheckArgs),
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(huffman completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  huffman code story.txt
  huffman code story.txt --format p3-eof -o story.code")]
pub struct CodeArgs {
    /// The text, or - for standard input
    pub input: PathBuf,
    /// Build the code as this format does, with or without PSEUDO_EOF
    #[arg(long, value_name = "F", value_parser = format_parser(), default_value_t)]
    pub format: Format,
    /// Where to write the code
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    pub output: PathBuf,
    /// Replace an existing file
    #[arg(short, long)]
    pub force: bool,
}

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  huffman compress story.txt                    writes story.short and story.code
  huffman compress story.txt --code mine.code   uses your code
  huffman compress story.txt --format duke      writes story.txt.hf
  cat story.txt | huffman compress - --format algs4 | wc -c")]
pub struct CompressArgs {
    /// The text, or - for standard input
    pub input: PathBuf,
    /// The course's file format
    #[arg(long, value_name = "F", value_parser = format_parser(), default_value_t)]
    pub format: Format,
    /// Use this .code file instead of building a code (p3 formats)
    #[arg(long, value_name = "FILE")]
    pub code: Option<PathBuf>,
    /// Where to write the code it builds (p3 formats) [default: beside the output]
    #[arg(long, value_name = "FILE", conflicts_with = "code")]
    pub save_code: Option<PathBuf>,
    /// Where to write, or - for standard output [default: beside the input]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Replace existing files
    #[arg(short, long)]
    pub force: bool,
}

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  huffman decompress story.short          reads story.code too, writes story.new
  huffman decompress story.txt.hf -o -    prints the text
  huffman decompress old.short --format p3-eof --code old.code -o old.txt")]
pub struct DecompressArgs {
    /// The compressed file, or - for standard input
    pub input: PathBuf,
    /// The course's file format [default: a Duke format if the file has its magic number, algs4 for *.algs4, otherwise p3]
    #[arg(long, value_name = "F", value_parser = format_parser())]
    pub format: Option<Format>,
    /// The .code file (p3 formats) [default: beside the input]
    #[arg(long, value_name = "FILE")]
    pub code: Option<PathBuf>,
    /// Where to write, or - for standard output [default: beside the input]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Refuse a text longer than this, such as 500MB or 8GiB
    #[arg(long, value_name = "SIZE", default_value = default_limit())]
    pub max_output: ByteSize,
    /// Replace an existing file
    #[arg(short, long)]
    pub force: bool,
}

#[derive(clap::Args)]
#[command(group = ArgGroup::new("source").required(true), after_help = "\
Examples:
  huffman explain story.txt
  huffman explain --text 'aba ab cabbb' --steps
  huffman explain --weights A=60,B=25,C=10,D=5 --svg tree.svg
  huffman explain --weights sun=1/2,rain=0.3,snow=20% --json")]
pub struct ExplainArgs {
    /// A file to count, or - for standard input
    #[arg(group = "source")]
    pub input: Option<PathBuf>,
    /// A text to count
    #[arg(long, group = "source", allow_hyphen_values = true)]
    pub text: Option<String>,
    /// Counts or probabilities, such as A=60,B=25
    #[arg(long, value_name = "LIST", group = "source")]
    pub weights: Option<Weights>,
    /// Show the forest after each merge
    #[arg(long)]
    pub steps: bool,
    /// Build the tree in linear time with two queues, instead of with the courses' heap
    #[arg(long)]
    pub two_queues: bool,
    /// Draw the tree in this file; - prints the picture instead of the report
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Print the figures as JSON
    #[arg(long)]
    pub json: bool,
    /// Replace an existing picture
    #[arg(short, long)]
    pub force: bool,
}

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  huffman check mine.code
  huffman check mine.code --for story.txt

The exit status is 0 only if the code passes every check.")]
pub struct CheckArgs {
    /// The .code file, or - for standard input
    #[arg(value_name = "FILE.code")]
    pub code: PathBuf,
    /// Also say whether the code is optimal for this text
    #[arg(long = "for", value_name = "INPUT")]
    pub text: Option<PathBuf>,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name()))
        .try_map(|name| Format::from_name(&name).ok_or("unknown format"))
}

/// clap keeps defaults for the life of the program.
fn default_limit() -> &'static str {
    ByteSize(Decompressor::DEFAULT_LIMIT)
        .display()
        .si()
        .to_string()
        .leak()
}
