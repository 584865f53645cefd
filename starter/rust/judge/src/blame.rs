//! Finds the method at fault in a failed run.
//!
//! An operation calls a constructor and then `save` or `translate`. A failure before the code is
//! made belongs to the constructor. After that, each of the two methods is tried with its other
//! partner on the same input, and the one that works there is cleared.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::diagnoses::Diagnosis;
use crate::input::Input;
use crate::listing;
use crate::method::{Method, Operation};
use crate::outcome::CrashKind;
use crate::prober::Prober;
use crate::probes;
use crate::run::{Run, Verdict};
use crate::signs;

impl Prober<'_> {
    /// None where `from_counts` and `save` cannot be told apart.
    pub fn blame(&mut self, run: &Run) -> Option<Method> {
        if !run.was_constructed()
            || run.crashed(CrashKind::StarterStub)
            || run.crashed(CrashKind::NotImplemented)
        {
            return Some(run.last_method());
        }
        match run.operation {
            Operation::Build => self.blame_for_build(run),
            Operation::Load => Some(self.blame_for_load(run)),
            Operation::Translate => Some(self.blame_for_translate(run)),
            Operation::Reuse => Some(run.last_method()),
        }
    }

    fn blame_for_build(&mut self, run: &Run) -> Option<Method> {
        let load = self.partner(Operation::Load, &run.input);
        match load.filter(|load| load.was_constructed()) {
            Some(load) if load.passed() => Some(Method::FromCounts),
            Some(_) if self.save_garbles() => Some(Method::Save),
            Some(load) if self.blame_for_load(&load) == Method::Save && !saves_a_tree(run) => {
                Some(Method::Save)
            }
            // `load` cannot help, so only the output itself can tell.
            _ if saves_a_tree(run) => Some(Method::FromCounts),
            // If the plain probe passes, the merging works and the tree is stored.
            _ if self.passes(Operation::Build, &probes::plain()) => Some(Method::Save),
            // Either the tree was never stored, or `save` walks it wrongly.
            _ if run.crashed(CrashKind::MissingValue) && run.outcome.output.is_empty() => None,
            _ => (!wrote_wrongly(run) || run.saved().is_none()).then_some(Method::Save),
        }
    }

    fn blame_for_load(&mut self, run: &Run) -> Method {
        // A mistake that breaks the plain probe is seen best there.
        let plain = self.plain(Operation::Load);
        let plain = plain.filter(|plain| !plain.passed() && plain.was_constructed());
        let run = plain.as_deref().unwrap_or(run);

        let build = self.partner(Operation::Build, &run.input);
        let build = build.filter(|build| build.was_constructed());
        let build_fails = build.as_ref().filter(|build| !saves_a_tree(build));
        if build_fails.is_some_and(|build| fail_alike(build, run)) {
            return Method::Save;
        }
        let is_tree_right = self.translates_every_leaf(&run.input);
        // If `save` works on a built code and the loaded tree translates, a crash or an empty
        // output means that `save` relies on something else than the tree.
        let save_is_cleared =
            build.is_some_and(|build| build.passed()) && (plain.is_none() || wrote_wrongly(run));
        if is_tree_right && !save_is_cleared {
            Method::Save
        } else {
            Method::Load
        }
    }

    fn blame_for_translate(&mut self, run: &Run) -> Method {
        if self.avoids_load {
            return Method::Translate;
        }
        let load = self.partner(Operation::Load, &run.input);
        let load_is_wrong =
            load.is_some_and(|load| !load.passed() && self.blame(&load) == Some(Method::Load));
        // One output may follow the code by chance, but not that of the plain probe as well.
        let reaches_the_leaves = load_is_wrong
            && signs::follows_the_code(run)
            && (self.plain(Operation::Translate))
                .is_some_and(|plain| signs::follows_the_code(&plain));
        if (load_is_wrong && !reaches_the_leaves)
            || (wrote_wrongly(run) && self.translates_only_when_built())
        {
            Method::Load
        } else {
            Method::Translate
        }
    }

    /// Whether `save` writes something wrong even for the plain probe's code.
    pub fn save_garbles(&mut self) -> bool {
        let load = self.plain(Operation::Load);
        load.is_some_and(|load| wrote_wrongly(&load) && self.blame_for_load(&load) == Method::Save)
    }

    /// The run of `operation` on `input`. For an operation that always hangs, any run will do.
    pub fn partner(&mut self, operation: Operation, input: &Input) -> Option<Rc<Run>> {
        self.run(operation, input).or_else(|| {
            let hang = self.known(operation).last().cloned();
            hang.filter(|_| self.always_hangs(operation))
        })
    }

    fn translates_every_leaf(&mut self, input: &Input) -> bool {
        let every_leaf = Input {
            text: Some(input.code.iter().map(|leaf| leaf.0).collect()),
            ..input.clone()
        };
        let run = self.run(Operation::Translate, &every_leaf);
        run.is_some_and(|run| run.passed() || signs::follows_the_code(&run))
    }

    /// Whether one and the same code translates when it was built, but not when it was loaded.
    pub fn translates_only_when_built(&mut self) -> bool {
        let loaded = self.plain(Operation::Translate);
        loaded.is_some_and(|loaded| {
            !loaded.passed()
                && self.passes(Operation::Load, &loaded.input)
                && self.plain(Operation::Reuse).is_some_and(|built| {
                    let saved = listing::parse(&built.outcome.output);
                    built.passed() && saved.as_ref() == Ok(&loaded.input.code)
                })
        })
    }
}

/// Whether `save` did its part: it listed a whole tree, even if that is the wrong tree.
fn saves_a_tree(run: &Run) -> bool {
    run.saved().is_some_and(|saved| {
        let symbols = BTreeSet::from_iter(saved.iter().map(|leaf| leaf.0));
        let counted = BTreeSet::from_iter(run.input.code.iter().map(|leaf| leaf.0));
        // Repeated or changed symbols may be the work of either method.
        listing::is_full_tree(&saved)
            && symbols.len() == saved.len()
            && (symbols.is_subset(&counted) || symbols.len() > counted.len())
    })
}

/// Whether one mistake in `save` could be behind both runs.
fn fail_alike(build: &Run, load: &Run) -> bool {
    let [of_build, of_load] = [build, load].map(signs::readings);
    let is_shared = |mistake: &&Diagnosis| of_build.iter().any(|reading| reading.has(mistake));
    build.outcome.ending == load.outcome.ending
        && (of_build.is_empty()
            || of_load.is_empty()
            || of_load.iter().any(|r| r.mistakes.iter().any(is_shared)))
}

fn wrote_wrongly(run: &Run) -> bool {
    run.verdict == Verdict::Wrong && !run.outcome.output.is_empty()
}
