//! Handouts to work in, as a student does.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};

use walkdir::WalkDir;

use crate::java::jdk;
use crate::support::{Desk, Ran};

/// A handout that stays under target/, so that its own tests are compiled only when they change.
pub struct Handout {
    folder: PathBuf,
    program: PathBuf,
    _turn: MutexGuard<'static, ()>,
}

impl Handout {
    /// `options` are for `grader handout`, which runs on `desk`.
    pub fn rust(desk: &Desk, options: &str) -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        Self::new(desk, options, "rust", env!("CARGO").into(), &TURN)
    }

    /// None if there is no JDK.
    pub fn java(desk: &Desk, options: &str) -> Option<Self> {
        static TURN: Mutex<()> = Mutex::new(());
        let java = jdk::tools("the Java handout")?.join("java");
        Some(Self::new(desk, options, "java", java, &TURN))
    }

    fn new(
        desk: &Desk,
        options: &str,
        language: &str,
        program: PathBuf,
        turn: &'static Mutex<()>,
    ) -> Self {
        let fresh = desk.path("handout");
        fs::remove_dir_all(&fresh).ok();
        (desk.run(&format!("handout handout --language {language} {options}"))).exits(0);
        let handout = Self {
            folder: Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{language} handout")),
            program,
            _turn: turn.lock().unwrap_or_else(PoisonError::into_inner),
        };
        for name in files(&handout.folder).filter(|name| !fresh.join(name).exists()) {
            fs::remove_file(handout.folder.join(name)).unwrap();
        }
        for name in files(&fresh) {
            handout.write(&name, fs::read(fresh.join(&name)).unwrap());
        }
        handout
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.join(name)
    }

    /// Leaves a file alone if it has these bytes already.
    pub fn write(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        if fs::read(&path).ok().as_deref() != Some(bytes.as_ref()) {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
        self
    }

    /// `cargo` or `java`, with the words of `args`.
    pub fn command(&self, args: &str) -> Command {
        let mut command = Command::new(&self.program);
        if self.program.ends_with("java") {
            command.args(jdk::QUICK_START.split(' '));
        }
        command
            .args(args.split_whitespace())
            .current_dir(&self.folder);
        command
            .env_remove("CARGO_TARGET_DIR")
            .env("CARGO_NET_OFFLINE", "true");
        command.env("CARGO_TERM_COLOR", "never");
        // Each test compiles and links again, which is quicker so.
        command.env("CARGO_PROFILE_DEV_DEBUG", "false");
        command
    }

    pub fn run(&self, args: &str) -> Ran {
        Ran::of(&mut self.command(args))
    }
}

/// The files of a handout, without what the compilers have made.
fn files(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let is_made = |name: &Path| {
        ["target", "classes", "Cargo.lock"]
            .iter()
            .any(|made| name.ends_with(made))
    };
    let walk = WalkDir::new(folder).into_iter();
    let walk = walk
        .filter_entry(move |entry| !is_made(entry.path()))
        .flatten();
    let files = walk.filter(|entry| entry.file_type().is_file());
    files.map(move |entry| entry.path().strip_prefix(folder).unwrap().into())
}

/// A command that runs with `--watch` until this is dropped.
pub struct Watcher(Child, BufReader<ChildStdout>);

impl Watcher {
    pub fn start(command: &mut Command) -> Self {
        let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
        let screens = BufReader::new(child.stdout.take().unwrap());
        Self(child, screens)
    }

    /// What it prints until it next waits for a file to be saved.
    pub fn next_screen(&mut self) -> String {
        let mut screen = String::new();
        while !screen.contains("press Ctrl-C to stop") {
            let read = self.1.read_line(&mut screen).unwrap();
            assert!(read > 0, "the watcher ended after:\n{screen}");
        }
        screen
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}
