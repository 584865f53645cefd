//! assignment.toml: the points, the limits and the rules.

use std::collections::BTreeMap;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use serde::{Deserialize, Serialize, Serializer};
use toml::de::DeTable;

use super::LatePolicy;
use super::sections::{self, Letters, Section};
use crate::model::{LanguageId, Points, Rules};
use crate::sandbox::Limits;

/// specs/assignment.toml explains each key. A stored file may rely on these defaults.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rubric {
    pub title: String,
    pub languages: Vec<LanguageId>,
    /// The keys that only its kind has.
    #[serde(flatten, skip_deserializing)]
    pub options: toml::Table,
    pub seed: u64,
    pub generated_cases: u8,
    pub points: OperationPoints,
    pub weights: BTreeMap<String, f64>,
    pub limits: RunLimits,
    build_limits: CompileLimits,
    pub late: Option<LatePolicy>,
    // The keys below are left out at their defaults, so that an older assignment keeps its
    // fingerprint.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<String>,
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

/// One way in which a kind of assignment tries an answer.
pub struct OperationInfo {
    pub id: &'static str,
    /// What it does, in words that follow a colon.
    pub caption: &'static str,
    /// Where the rubric has no `[points]`.
    pub points: f64,
    /// Whether `[points]` may leave it out. It then has no cases, as with 0 points. The others must
    /// all be given, so that the total is never a surprise.
    pub is_optional: bool,
}

/// For the operations that have cases, in their kind's order.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "BTreeMap<String, f64>")]
pub struct OperationPoints(Vec<(String, f64)>);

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
            languages: Vec::new(),
            options: toml::Table::new(),
            seed: 4_106_922_871,
            generated_cases: 3,
            points: OperationPoints::default(),
            weights: BTreeMap::new(),
            limits: RunLimits::default(),
            build_limits: CompileLimits::default(),
            late: None,
            kind: None,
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

impl From<BTreeMap<String, f64>> for OperationPoints {
    fn from(points: BTreeMap<String, f64>) -> Self {
        Self(points.into_iter().collect())
    }
}

impl Serialize for OperationPoints {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        out.collect_map(self.0.iter().map(|(id, points)| (id, points)))
    }
}

impl OperationPoints {
    pub fn of(&self, operation: &str) -> f64 {
        let found = self.0.iter().find(|(id, _)| id == operation);
        found.map_or(0.0, |&(_, points)| points)
    }

    pub fn total(&self) -> f64 {
        self.0.iter().map(|(_, points)| points).sum()
    }

    /// Checks what a rubric has `given`, if anything, and puts it in the order of `operations`.
    fn new(given: Option<&Self>, operations: &[OperationInfo]) -> Result<Self> {
        let ids = Vec::from_iter(operations.iter().map(|operation| operation.id));
        let named = Vec::from_iter(given.iter().flat_map(|given| &given.0).map(|(id, _)| &**id));
        if let Some(unknown) = named.iter().find(|id| !ids.contains(id)) {
            bail!(
                "[points] has `{unknown}`, which is no operation; use {}",
                ids.join(", ")
            );
        }
        let mut graded = Vec::new();
        for OperationInfo {
            id,
            points,
            is_optional,
            ..
        } in operations
        {
            ensure!(
                given.is_none() || *is_optional || named.contains(id),
                "[points] has no `{id}`; give it points, or write {id} = 0"
            );
            let points = given.map_or(*points, |given| given.of(id));
            within(&format!("points.{id}"), points, 0.0, 1e6)?;
            if points > 0.0 || !is_optional {
                graded.push((id.to_string(), points));
            }
        }
        Ok(Self(graded))
    }
}

impl Rubric {
    /// `options`, `languages` and `operations` are those of the kind that `text` names.
    pub fn parse(
        text: &str,
        options: toml::Table,
        languages: &[LanguageId],
        operations: &[OperationInfo],
    ) -> Result<Self> {
        let mut rubric = Self::without_options(text, &options)?;
        let given: toml::Table = text.parse()?;
        let points = given.contains_key("points").then_some(&rubric.points);
        rubric.points = OperationPoints::new(points, operations)?;
        rubric.options = options;
        if !given.contains_key("languages") {
            rubric.languages = languages.into();
        }
        if let Some(other) = rubric.languages.iter().find(|id| !languages.contains(id)) {
            bail!(
                "this kind of assignment cannot be graded in {other}; take it out of `languages`"
            );
        }
        rubric.validate()?;
        Ok(rubric)
    }

    /// Reads the keys that every rubric has. An error shows its line.
    fn without_options(text: &str, options: &toml::Table) -> Result<Self> {
        let mut table = DeTable::parse(text)?;
        for key in options.keys() {
            table.get_mut().remove(key.as_str());
        }
        let keys = Vec::from_iter(table.get_ref().keys().map(|key| Some(key.span())));
        Self::deserialize(toml::Deserializer::from(table)).or_else(|mut error| {
            error.set_input(Some(text));
            let mut message = error.to_string().trim_end().to_owned();
            // The error for an unknown key ends with a list of the known ones.
            if keys.contains(&error.span()) {
                message.extend(options.keys().map(|key| format!(", `{key}`")));
            }
            bail!(message)
        })
    }

    fn validate(&self) -> Result<()> {
        ensure!(
            !self.languages.is_empty(),
            "`languages` is empty; name at least one"
        );
        within("the total of [points]", self.points.total(), 0.01, 3e6)?;
        within("rules.points_each", self.rules.points_each.get(), 0.0, 1e6)?;
        self.letters.validate("[letters]")?;
        sections::validate(&self.sections)?;
        for (name, &weight) in &self.weights {
            within(&format!("the weight of {name:?}"), weight, 0.0, 1e6)?;
        }
        // Each least value is what the driver or the compiler needs for itself.
        let (run, build) = (&self.limits, &self.build_limits);
        for (key, value, least) in [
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
        ] {
            within(key, value, least, 65_536.0)?;
        }
        Ok(())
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
    pub fn operations(&self) -> Vec<&str> {
        self.points.0.iter().map(|(id, _)| id.as_str()).collect()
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

    /// For a large text.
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

fn within(key: &str, value: f64, least: f64, most: f64) -> Result<()> {
    ensure!(
        (least..=most).contains(&value),
        "{key} is {value}; make it a number from {least} to {most}"
    );
    Ok(())
}

fn megabytes(count: u32) -> u64 {
    u64::from(count) << 20
}
