//! Compiles and links a student's crate, in the sandbox.
//!
//! The quick way is one call of the compiler, with our glue inside the student's crate. There the
//! glue could call private methods, and its errors would mix with the student's. So the quick way
//! is tried only when the methods are plainly public, and counts only when it succeeds. Otherwise
//! the crate is compiled alone, and then the glue as a second crate.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use super::driver::{Purpose, RustDriver};
use super::glue::{self, LeftOut};
use super::{declarations, explanations};
use crate::files::{self, NewFile, embedded};
use crate::languages::rust::diagnostics::{self, Diagnostic};
use crate::languages::rust::manifest::{Manifest, STARTER_EDITION};
use crate::languages::rust::rustc::Rustc;
use crate::model::{CompileFailure, SourceFile};
use crate::sandbox::{Command, End, Exchange, Folder, Limits, Sandbox};

/// The starter's crate.
const CRATE: &str = "huffman_code";
const GLUE_CRATE: &str = "grader_glue";

/// The file that the link makes.
pub const LIBRARY: &str = "answer.so";

/// As `cargo test` compiles it: unoptimised, with overflow checks. No lint counts.
const FLAGS: [&str; 5] = [
    "--crate-type=lib",
    "--cap-lints=allow",
    "--error-format=json",
    "-Ccodegen-units=1",
    "-Cembed-bitcode=no",
];

/// What compiles and runs an answer.
#[derive(Clone, Copy)]
pub struct Tools<'a> {
    pub sandbox: &'a Sandbox,
    /// On compiling.
    pub limits: Limits,
    pub rustc: &'a Rustc,
    pub ours: &'a RustDriver,
}

/// A compiled answer.
pub struct Library {
    /// Holds [`LIBRARY`] and nothing else, so that a running answer cannot read its sources.
    pub folder: Folder,
    pub left_out: LeftOut,
}

/// Compiles one answer.
pub struct Compiler<'a> {
    tools: Tools<'a>,
    sources: &'a [SourceFile],
    purpose: Purpose,
    manifest: Manifest,
    folder: Folder,
}

/// A failure of the student's is the inner error, and a failure of ours is the outer one.
type Attempt<T> = Result<Result<T, CompileFailure>>;

impl<'a> Compiler<'a> {
    pub fn for_grading(tools: Tools<'a>, sources: &'a [SourceFile]) -> Attempt<Library> {
        Self::new(tools, sources, Purpose::Grading)?.library(None)
    }

    /// Compiles the sources of `graded` again, with what a trace needs.
    pub fn for_tracing(
        tools: Tools<'a>,
        sources: &'a [SourceFile],
        graded: &Library,
    ) -> Attempt<Library> {
        Self::new(tools, sources, Purpose::Tracing)?.library(Some(&graded.left_out))
    }

    fn new(tools: Tools<'a>, sources: &'a [SourceFile], purpose: Purpose) -> Result<Self> {
        let compiler = Self {
            tools,
            sources,
            purpose,
            manifest: Manifest::among(sources, embedded::text("starter/rust/Cargo.toml")),
            folder: tools.sandbox.folder()?,
        };
        for source in sources {
            compiler.write(&source.path, &source.contents())?;
        }
        Ok(compiler)
    }

    /// `known` is what an earlier compile of the same sources left out.
    fn library(&self, known: Option<&LeftOut>) -> Attempt<Library> {
        let evident = LeftOut::for_consuming(&declarations::consuming_methods(self.sources));
        if known.is_none_or(|known| *known == evident)
            && declarations::is_plainly_public(self.sources)
        {
            let compiled = self.with_glue_inside(&evident)?;
            if compiled.end == End::Exited(0) {
                return self.link(&[CRATE], evident);
            } else if let Some(failure) = diagnostics::limit_passed(&compiled) {
                return Ok(Err(failure));
            }
        }
        if let Err(failure) = self.crate_alone()? {
            return Ok(Err(failure));
        }
        match self.glue_outside(known.cloned().unwrap_or_default())? {
            Ok(left_out) => self.link(&[CRATE, GLUE_CRATE], left_out),
            Err(failure) => Ok(Err(failure)),
        }
    }

    fn with_glue_inside(&self, left_out: &LeftOut) -> Result<Exchange> {
        let SourceFile { path, text, .. } = &self.sources[0];
        let module = |name: &str| {
            let file = self.tools.ours.source(&format!("{name}.rs"));
            format!("#[path = {:?}] pub mod {name};", file.to_string_lossy())
        };
        // Only a public type can be named in a `pub use`.
        let mut ours = format!("pub use crate::HuffmanCode; {}", module("glue"));
        // The probes confirm that the methods which we saw are those that the glue would call.
        if *left_out != LeftOut::default() {
            ours += &module("probes");
        }
        self.write(
            path,
            format!("{text}\npub mod {GLUE_CRATE} {{ {ours} }}").as_bytes(),
        )?;
        let flags = left_out.flags().chain(["--emit=obj".into()]);
        let compiled = self.rustc(CRATE, path, self.manifest.edition(), flags)?;
        self.write(path, text.as_bytes())?;
        Ok(compiled)
    }

    /// The handout's edition is tried after the manifest's, so a manifest never costs points.
    fn crate_alone(&self) -> Attempt<()> {
        // Writing the metadata to a file would rename it across folders, which Landlock's first
        // version forbids.
        let emit = ["--emit=obj,metadata=-"];
        let compile = |edition| self.rustc(CRATE, &self.sources[0].path, edition, emit);
        let mut compiled = compile(self.manifest.edition())?;
        if compiled.end == End::Exited(1) && self.manifest.edition() != STARTER_EDITION {
            let again = compile(STARTER_EDITION)?;
            if again.end == End::Exited(0) {
                compiled = again;
            }
        }
        if compiled.end != End::Exited(0) {
            return Ok(Err(match diagnostics::errors(&compiled)? {
                Ok(errors) => self.failure(&errors)?,
                Err(failure) => failure,
            }));
        }
        self.write(&format!("lib{CRATE}.rmeta"), &compiled.reply)?;
        Ok(Ok(()))
    }

    /// Leaves out the parts of the glue that have errors, until the rest compiles.
    fn glue_outside(&self, mut left_out: LeftOut) -> Attempt<LeftOut> {
        let root = self.tools.ours.source("outside.rs");
        let student = format!("--extern={CRATE}=lib{CRATE}.rmeta");
        loop {
            let flags = ["--emit=obj".into(), student.clone()];
            let flags = flags.into_iter().chain(left_out.flags());
            let compiled = self.rustc(GLUE_CRATE, &root, STARTER_EDITION, flags)?;
            if compiled.end == End::Exited(0) {
                return Ok(match left_out.has_every_operation() {
                    true => Err(explanations::wrong_signatures(&left_out, self.sources)),
                    false => Ok(left_out),
                });
            }
            let errors = match diagnostics::errors(&compiled)? {
                Ok(errors) => errors,
                Err(failure) => return Ok(Err(failure)),
            };
            if errors.iter().any(glue::misses_the_type) {
                return Ok(Err(explanations::missing_type(self.sources)));
            } else if !left_out.add_parts_with(&errors) {
                // Some errors in generic code show only when it is used.
                return self.failure(&errors).map(Err);
            }
        }
    }

    fn failure(&self, errors: &[Diagnostic]) -> Result<CompileFailure> {
        diagnostics::check_compiler_age(errors, self.tools.rustc)?;
        Ok(explanations::of_errors(errors, self.sources))
    }

    fn link(&self, crates: &[&str], left_out: LeftOut) -> Attempt<Library> {
        let ours = self.tools.ours;
        let flags = ours.linker.flags.iter().chain(&["-o", LIBRARY]);
        let mut args: Vec<OsString> = flags.map(Into::into).collect();
        args.extend(crates.iter().map(|name| format!("{name}.o").into()));
        args.extend(ours.linker_args(self.purpose));
        let linked = self.run(&ours.linker.program, args)?;
        if linked.end != End::Exited(0) {
            return diagnostics::of_link(&linked).map(Err);
        }
        let folder = self.tools.sandbox.folder()?;
        let [from, to] = [&self.folder, &folder].map(|folder| folder.path().join(LIBRARY));
        fs::rename(from, to).context("cannot move a compiled answer")?;
        Ok(Ok(Library { folder, left_out }))
    }

    fn rustc(
        &self,
        name: &str,
        root: impl AsRef<Path>,
        edition: &str,
        flags: impl IntoIterator<Item: Into<OsString>>,
    ) -> Result<Exchange> {
        let Tools { rustc, ours, .. } = self.tools;
        let named = ["--crate-name", name, "--edition", edition];
        let mut args = Vec::from_iter(FLAGS.into_iter().chain(named).map(OsString::from));
        args.push(root.as_ref().into());
        args.extend(flags.into_iter().map(Into::into));
        args.extend(["--sysroot".into(), rustc.sysroot.clone().into()]);
        args.extend(ours.compiler_args(self.purpose));
        // The student's files, and only those, then have relative paths.
        args.push(format!("--remap-path-prefix={}=", self.folder.path().display()).into());
        if self.purpose == Purpose::Tracing {
            args.push("-Cdebuginfo=line-tables-only".into());
            // The version that the driver reads. Older compilers write it without being asked.
            args.extend(
                rustc
                    .is_at_least("1.88")
                    .then(|| "-Cdwarf-version=4".into()),
            );
        }
        self.run(&rustc.program, args)
    }

    fn run(&self, program: &Path, args: Vec<OsString>) -> Result<Exchange> {
        let Tools { limits, ours, .. } = self.tools;
        let mut env = self.manifest.variables(CRATE, self.folder.path());
        env.extend([
            self.tools.rustc.library_path()?,
            ("RUST_MIN_STACK", limits.stack.to_string().into()),
            ("RUSTC_ICE", "0".into()),
            ("TMPDIR", ".".into()),
        ]);
        self.tools.sandbox.run(&Command {
            program,
            args,
            env,
            readable: ours.readable_to_compile.iter().collect(),
            scratch: self.folder.path(),
            limits,
            limit_address_space: false,
            long_lived: false,
            socket_pair: false,
        })
    }

    fn write(&self, path: &str, bytes: &[u8]) -> Result<()> {
        files::write_all(self.folder.path(), &[NewFile::new(path, bytes)])
            .context("cannot copy the sources; is TMPDIR full?")
    }
}
