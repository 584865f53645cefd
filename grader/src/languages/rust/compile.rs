//! Compiles and links a student's crate, in the sandbox.

use std::ffi::OsString;
use std::path::Path;
use std::sync::OnceLock;

use anyhow::{Context, Result, anyhow};

use super::diagnostics;
use super::driver::RustDriver;
use super::program::{LIBRARY, Library};
use super::rustc::Rustc;
use crate::files::{self, NewFile, embedded};
use crate::languages::{Compiled, Toolchain};
use crate::model::{CompileFailure, SourceFile};
use crate::sandbox::{Command, End, Exchange, Folder, Limits, Sandbox};

/// The starter's crate.
const CRATE: &str = "huffman_code";
const GLUE_CRATE: &str = "grader_glue";

pub struct RustToolchain<'a> {
    sandbox: &'a Sandbox,
    limits: Limits,
    rustc: Rustc,
    cache: Option<std::path::PathBuf>,
    ours: OnceLock<Result<RustDriver>>,
}

/// The crates whose objects make up a submission.
type Objects = Result<&'static [&'static str], CompileFailure>;

impl<'a> RustToolchain<'a> {
    pub fn new(sandbox: &'a Sandbox, limits: Limits, cache: Option<&Path>) -> Result<Self> {
        Ok(Self {
            cache: cache.map(Into::into),
            sandbox,
            limits,
            rustc: Rustc::find()?,
            ours: OnceLock::new(),
        })
    }

    fn ours(&self) -> Result<&RustDriver> {
        let ours = self
            .ours
            .get_or_init(|| RustDriver::prepare(&self.rustc, self.sandbox, self.cache.as_deref()));
        ours.as_ref().map_err(|error| anyhow!("{error:#}"))
    }

    /// One call of the compiler builds the crate with our glue and quiet printing inside it.
    /// But there the glue could call private methods, and would muddle errors. So wherever
    /// that fails or is in doubt, what decides is the crate alone, then our calls from another.
    fn objects(&self, folder: &Folder, sources: &[SourceFile]) -> Result<Objects> {
        let write = |files: &[NewFile]| {
            files::write_all(folder.path(), files)
                .context("cannot copy the sources; is TMPDIR full?")
        };
        let copies = sources
            .iter()
            .map(|s| NewFile::new(&s.path, s.text.as_str()));
        let copies: Vec<_> = copies.collect();
        let entry = &sources[0];
        let glue = embedded::text("grader/drivers/rust/glue.rs");
        write(&copies)?;

        let glued = format!(
            "{}\n#[macro_use] extern crate grader_quiet;\n\
             pub mod {GLUE_CRATE} {{ pub use crate::HuffmanCode;\n{glue}}}",
            entry.text
        );
        write(&[NewFile::new(&entry.path, glued)])?;
        let compiled = self.rustc(folder, CRATE, &entry.path, &["--emit=obj"])?;
        let (emit, crates): (_, &[_]) = match compiled.end {
            End::Exited(0) if methods_look_public(sources) && looks_finished(&entry.text) => {
                return Ok(Ok(&[CRATE]));
            }
            // Only check, and keep the object whose printing is quiet.
            End::Exited(0) => ("--emit=metadata", &[CRATE]),
            End::Exited(_) => ("--emit=metadata,obj", &[CRATE, GLUE_CRATE]),
            _ => return diagnostics::of_crate(&compiled, sources).map(Err),
        };

        write(&copies[..1])?;
        let compiled = self.rustc(folder, CRATE, &entry.path, &[emit])?;
        if compiled.end != End::Exited(0) {
            return diagnostics::of_crate(&compiled, sources).map(Err);
        }
        let root = format!("{GLUE_CRATE}.rs");
        write(&[NewFile::new(
            &root,
            format!("use {CRATE}::HuffmanCode;\n{glue}"),
        )])?;
        let student = format!("--extern={CRATE}=lib{CRATE}.rmeta");
        let compiled = self.rustc(folder, GLUE_CRATE, &root, &[emit, &student])?;
        match compiled.end {
            End::Exited(0) => Ok(Ok(crates)),
            _ => diagnostics::of_glue(&compiled, sources).map(Err),
        }
    }

    fn rustc(&self, folder: &Folder, name: &str, root: &str, flags: &[&str]) -> Result<Exchange> {
        // As `cargo test` compiles it: unoptimised, with overflow checks. No lint counts.
        let common = [
            "--edition=2024",
            "--crate-type=lib",
            "--cap-lints=allow",
            "--error-format=json",
            "-Ccodegen-units=1",
            "-Cembed-bitcode=no",
            "--crate-name",
        ];
        let words = common.iter().chain([&name, &root]).chain(flags);
        let mut args: Vec<OsString> = words.map(Into::into).collect();
        args.extend(["--sysroot".into(), self.rustc.sysroot.clone().into()]);
        args.extend(self.ours()?.extern_args());
        self.run(&self.rustc.program, args, folder)
    }

    fn link(&self, folder: &Folder, crates: &[&str]) -> Result<Exchange> {
        let ours = self.ours()?;
        let flags = ours.link_flags.iter().chain(&["-o", LIBRARY]);
        let mut args: Vec<OsString> = flags.map(Into::into).collect();
        args.extend(crates.iter().map(|name| format!("{name}.o").into()));
        args.extend(ours.link_inputs.iter().map(Into::into));
        self.run(&ours.linker, args, folder)
    }

    fn run(&self, program: &Path, args: Vec<OsString>, folder: &Folder) -> Result<Exchange> {
        let ours = self.ours()?;
        self.sandbox.run(&Command {
            program,
            args,
            env: vec![
                ours.library_path.clone(),
                ("RUST_MIN_STACK", self.limits.stack.to_string().into()),
                ("RUSTC_ICE", "0".into()),
                ("TMPDIR", ".".into()),
                // What cargo would offer to `env!`.
                ("CARGO_MANIFEST_DIR", folder.path().into()),
                ("CARGO_CRATE_NAME", CRATE.into()),
                ("CARGO_PKG_NAME", "huffman-code".into()),
                ("CARGO_PKG_VERSION", "0.1.0".into()),
            ],
            readable: ours.readable.iter().collect(),
            scratch: folder.path(),
            limits: self.limits,
            limit_address_space: false,
            long_lived: false,
            socket_pair: false,
        })
    }
}

impl Toolchain for RustToolchain<'_> {
    fn version(&self) -> &str {
        &self.rustc.version
    }

    fn compile(&self, sources: &[SourceFile]) -> Result<Compiled<'_>> {
        let folder = self.sandbox.folder()?;
        let crates = match self.objects(&folder, sources)? {
            Ok(crates) => crates,
            Err(failure) => return Ok(Err(failure)),
        };
        let linked = self.link(&folder, crates)?;
        if linked.end != End::Exited(0) {
            return diagnostics::of_link(&linked).map(Err);
        }
        let library = Library::new(self.sandbox, self.ours()?, folder, sources);
        Ok(Ok(Box::new(library)))
    }
}

/// This and [`looks_finished`] decide only whether the glued build needs checking.
fn methods_look_public(sources: &[SourceFile]) -> bool {
    diagnostics::METHODS.iter().all(|method| {
        let mut lines = sources.iter().flat_map(|source| source.text.lines());
        lines.any(|line| {
            let code = line.split("//").next().unwrap_or_default();
            diagnostics::declares(code, "pub fn", method)
        })
    })
}

/// A doc comment or an attribute left dangling at the end would attach itself to the glue.
fn looks_finished(text: &str) -> bool {
    let is_remark = |line: &str| line.starts_with("//") && !line.starts_with("///");
    let mut lines = text.lines().map(str::trim);
    let last = lines.rfind(|line| !line.is_empty() && !is_remark(line));
    last.is_some_and(|line| line.ends_with(['}', ';']) && !line.starts_with("///"))
}
