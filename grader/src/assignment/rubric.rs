//! assignment.toml: the points, the limits and the rules.

use std::collections::BTreeMap;
use std::time::Duration;

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use super::LatePolicy;
use super::sections::{self, Letters, Section};
use crate::model::{LanguageId, Operation, Points, Rules};
use crate::sandbox::Limits;

/// specs/assignment.toml explains each key. A stored file may rely on these defaults.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rubric {
    pub title: String,
    pub languages: Vec<LanguageId>,
    pub exact_ties: bool,
    pub format: GoldenFormat,
    pub seed: u64,
    pub generated_cases: u8,
    pub points: OperationPoints,
    pub weights: BTreeMap<String, f64>,
    pub limits: RunLimits,
    build_limits: CompileLimits,
    pub late: Option<LatePolicy>,
    // The keys below are left out at their defaults, so that an older assignment keeps its
    // fingerprint.
    #[serde(skip_serializing_if = "Clone::clone")]
    pub give_up_on_hangs: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub hold_back_hidden_results: bool,
    #[serde(skip_serializing_if = "Rules::is_empty")]
    pub rules: Rules,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_files: Vec<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub sections: Vec<Section>,
    #[serde(skip_serializing_if = "Letters::is_empty")]
    pub letters: Letters,
}

/// The bit order of the golden `.short` files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum GoldenFormat {
    P3,
    P3Msb,
}

/// The first three must all be given, or none, so that the total is never a surprise.
#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct OperationPoints {
    build: f64,
    load: f64,
    translate: f64,
    #[serde(default, skip_serializing_if = "is_zero")]
    reuse: f64,
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct RunLimits {
    pub cpu_seconds: f64,
    pub large_cpu_seconds: f64,
    idle_seconds: f64,
    pub memory_mb: u32,
    pub stack_mb: u32,
    threads: u32,
    pub output_mb: u32,
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
struct CompileLimits {
    cpu_seconds: f64,
    idle_seconds: f64,
    memory_mb: u32,
    stack_mb: u32,
    threads: u32,
    output_mb: u32,
}

impl Default for Rubric {
    fn default() -> Self {
        Self {
            title: "Huffman coding".into(),
            languages: LanguageId::all().collect(),
            exact_ties: false,
            format: GoldenFormat::P3,
            seed: 4_106_922_871,
            generated_cases: 3,
            points: OperationPoints {
                build: 40.0,
                load: 20.0,
                translate: 40.0,
                reuse: 0.0,
            },
            weights: BTreeMap::new(),
            limits: RunLimits::default(),
            build_limits: CompileLimits::default(),
            late: None,
            give_up_on_hangs: true,
            hold_back_hidden_results: false,
            rules: Rules::default(),
            other_files: Vec::new(),
            sections: Vec::new(),
            letters: Letters::default(),
        }
    }
}

impl Default for RunLimits {
    fn default() -> Self {
        Self {
            cpu_seconds: 1.5,
            large_cpu_seconds: 8.0,
            idle_seconds: 1.5,
            memory_mb: 512,
            stack_mb: 2,
            threads: 64,
            output_mb: 8,
        }
    }
}

impl Default for CompileLimits {
    fn default() -> Self {
        Self {
            cpu_seconds: 10.0,
            idle_seconds: 10.0,
            memory_mb: 1024,
            stack_mb: 16,
            threads: 128,
            output_mb: 64,
        }
    }
}

impl OperationPoints {
    pub fn of(&self, operation: Operation) -> f64 {
        match operation {
            Operation::Build => self.build,
            Operation::Load => self.load,
            Operation::Translate => self.translate,
            Operation::Reuse => self.reuse,
        }
    }

    pub fn total(&self) -> f64 {
        Operation::all().map(|operation| self.of(operation)).sum()
    }
}

impl Rubric {
    pub fn parse(text: &str) -> Result<Self> {
        let rubric: Self = toml::from_str(text)?;
        rubric.validate()?;
        Ok(rubric)
    }

    fn validate(&self) -> Result<()> {
        ensure!(
            !self.languages.is_empty(),
            "`languages` is empty; name at least one"
        );
        let within = |key: &str, value: f64, least: f64, most: f64| {
            ensure!(
                (least..=most).contains(&value),
                "{key} is {value}; make it a number from {least} to {most}"
            );
            Ok(())
        };
        for operation in Operation::all() {
            within(
                &format!("points.{operation}"),
                self.points.of(operation),
                0.0,
                1e6,
            )?;
        }
        within("the total of [points]", self.points.total(), 0.01, 3e6)?;
        within("rules.points_each", self.rules.points_each.get(), 0.0, 1e6)?;
        self.letters.validate("[letters]")?;
        sections::validate(&self.sections)?;
        for (name, &weight) in &self.weights {
            within(&format!("the weight of {name:?}"), weight, 0.0, 1e6)?;
        }
        // Each least value is what the driver or the compiler needs for itself.
        let (run, build) = (&self.limits, &self.build_limits);
        [
            ("limits.cpu_seconds", run.cpu_seconds, 0.1),
            ("limits.large_cpu_seconds", run.large_cpu_seconds, 0.1),
            ("limits.idle_seconds", run.idle_seconds, 0.1),
            ("limits.memory_mb", run.memory_mb.into(), 16.0),
            ("limits.stack_mb", run.stack_mb.into(), 1.0),
            ("limits.threads", run.threads.into(), 1.0),
            ("limits.output_mb", run.output_mb.into(), 1.0),
            ("build_limits.cpu_seconds", build.cpu_seconds, 1.0),
            ("build_limits.idle_seconds", build.idle_seconds, 1.0),
            ("build_limits.memory_mb", build.memory_mb.into(), 256.0),
            ("build_limits.stack_mb", build.stack_mb.into(), 4.0),
            ("build_limits.threads", build.threads.into(), 32.0),
            ("build_limits.output_mb", build.output_mb.into(), 1.0),
        ]
        .into_iter()
        .try_for_each(|(key, value, least)| within(key, value, least, 65_536.0))
    }

    /// The most that the cases and the hand-marked sections give together.
    pub fn max_score(&self) -> Points {
        let sections = self.sections.iter().map(|section| section.max);
        sections.fold(self.points.total().into(), |sum, max| sum + max)
    }

    /// The part of it that the grader applies by itself.
    pub fn without_hand_marking(&self) -> Self {
        Self {
            sections: Vec::new(),
            letters: Letters::default(),
            ..self.clone()
        }
    }

    /// Whether the attempt with the highest score counts, and not the latest.
    pub fn takes_best_attempt(&self) -> bool {
        (self.late.as_ref()).is_some_and(LatePolicy::takes_best_attempt)
    }

    /// The operations that have cases.
    pub fn operations(&self) -> Vec<Operation> {
        Operation::graded(self.points.reuse > 0.0)
    }

    /// For one operation on a case of ordinary size.
    pub fn limits(&self) -> Limits {
        let run = &self.limits;
        Limits {
            cpu: Duration::from_secs_f64(run.cpu_seconds),
            idle: Duration::from_secs_f64(run.idle_seconds),
            memory: megabytes(run.memory_mb),
            stack: megabytes(run.stack_mb),
            threads: run.threads.into(),
            output: megabytes(run.output_mb),
        }
    }

    /// `[limits]` as they apply: a large text never gets less time than a small one.
    pub fn limits_to_show(&self) -> RunLimits {
        let large_cpu_seconds = self.large_limits().cpu.as_secs_f64();
        RunLimits {
            large_cpu_seconds,
            ..self.limits
        }
    }

    /// For translating a large text.
    pub fn large_limits(&self) -> Limits {
        let seconds = self.limits.large_cpu_seconds.max(self.limits.cpu_seconds);
        Limits {
            cpu: Duration::from_secs_f64(seconds),
            ..self.limits()
        }
    }

    pub fn compile_limits(&self) -> Limits {
        let build = &self.build_limits;
        Limits {
            cpu: Duration::from_secs_f64(build.cpu_seconds),
            idle: Duration::from_secs_f64(build.idle_seconds),
            memory: megabytes(build.memory_mb),
            stack: megabytes(build.stack_mb),
            threads: build.threads.into(),
            output: megabytes(build.output_mb),
        }
    }
}

fn is_zero(points: &f64) -> bool {
    *points == 0.0
}

fn megabytes(count: u32) -> u64 {
    u64::from(count) << 20
}
