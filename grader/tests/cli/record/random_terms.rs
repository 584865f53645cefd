//! Plays random terms with the real grader, and compares every score with the model after each step.
//!
//! `TERMS=100 cargo test --test cli random_terms` plays more of them.

use std::collections::BTreeMap;
use std::fs;

use fastrand::Rng;

use super::model::{self, Decision, Mark, Outcome, POINTS, Rubric, Upload};
use crate::fake::{broken, half_right, right};
use crate::support::{Desk, Ran};

const IDS: [&str; 3] = ["11", "12", "13"];
const STEPS: usize = 30;

/// What a restore brings back.
#[derive(Clone, Debug)]
struct State {
    rubric: Rubric,
    uploads: [Vec<Upload>; 3],
    /// The numbers of the downloads that are in the settings.
    downloads: Vec<usize>,
}

struct Term<'a> {
    desk: &'a Desk,
    rng: Rng,
    /// Moodle with its worksheets, or else plain folders with rosters.
    is_moodle: bool,
    /// The course's folder.
    home: String,
    state: State,
    marks: [Vec<Mark>; 3],
    /// Those that can be restored, by their numbers.
    states: BTreeMap<usize, State>,
    answers_used: [usize; 3],
    /// Grows with each download and each new name.
    counter: usize,
    has_replaced_download: bool,
    /// A clone does not have the attempts that were replaced while the latest one counted.
    may_take_best: bool,
    log: Vec<String>,
}

#[test]
fn random_terms_agree_with_the_model() {
    let terms = std::env::var("TERMS").map_or(8, |count| count.parse().unwrap());
    let desk = Desk::new();
    for seed in 0..terms {
        let mut term = Term::begin(&desk, seed);
        for _ in 0..STEPS {
            match term.rng.u8(0..16) {
                0..=4 => term.download(),
                5..=8 => term.mark(),
                9 => term.merge_shards(),
                10 => term.edit_rubric(),
                11 => term.forget_flags(),
                12 => term.move_or_clone(),
                13 => term.edit_rubric(),
                14 => term.restore(),
                _ => term.clear(),
            }
            term.check();
            // Most students should have a final score to compare.
            for who in 0..IDS.len() {
                if term.result(who).score().is_none() && term.rng.u8(0..4) > 0 {
                    term.finish_section(who);
                    term.check();
                }
            }
        }
    }
}

fn source(answer: usize) -> String {
    let text = match POINTS[answer] {
        100 => right(),
        60 => half_right(),
        _ => broken(),
    };
    format!("{text}// {answer}\n")
}

/// Noon on the day that is this many days late.
fn time(day: i32) -> String {
    format!("2026-10-{:02}T12:00:00Z", 1 + day)
}

impl<'a> Term<'a> {
    fn begin(desk: &'a Desk, seed: u64) -> Self {
        let rubric = Rubric {
            percent: 10,
            best: seed % 6 < 4,
            item: 15,
        };
        let mut term = Self {
            desk,
            rng: Rng::with_seed(seed),
            is_moodle: seed.is_multiple_of(2),
            home: format!("term{seed}"),
            state: State {
                rubric,
                uploads: Default::default(),
                downloads: vec![0],
            },
            marks: Default::default(),
            states: BTreeMap::new(),
            answers_used: [0; 3],
            counter: 0,
            has_replaced_download: false,
            may_take_best: true,
            log: vec![format!("seed {seed}")],
        };
        term.write("hw/cases/visible/gophers.txt", "go go gophers");
        term.write("hw/cases/hidden/secret.txt", "QZ QZQ XJXJ QQZ");
        term.write_rubric();
        // The third student begins with nothing.
        term.upload(0, 0);
        term.upload(1, 0);
        let sheet = term.write_sheet();
        term.run(&format!("d0 --assignment hw {sheet}"));
        term.check();
        term
    }

    fn path(&self, name: &str) -> std::path::PathBuf {
        self.desk.path(&format!("{}/{name}", self.home))
    }

    fn write(&self, name: &str, text: &str) {
        self.desk.write(&format!("{}/{name}", self.home), text);
    }

    fn run(&mut self, args: &str) {
        self.log.push(args.into());
        let ran = Ran::of(self.desk.command(args).current_dir(self.path("")));
        assert_eq!(ran.status, Some(0), "{:#?}\n{}", self.log, ran.stderr);
    }

    fn result(&self, who: usize) -> Outcome {
        model::result(
            self.state.rubric,
            &self.state.uploads[who],
            &self.marks[who],
        )
    }

    fn check(&mut self) {
        let grades = self.desk.grades(&format!("{}/grades", self.home));
        assert_eq!(grades.rows().count(), IDS.len(), "{:#?}", self.log);
        for (who, row) in grades.rows().enumerate() {
            let model = self.result(who);
            let code = row.0["sources"][0]["text"].as_str().map(String::from);
            assert!(code == model.answer.map(source), "{who} {:#?}", self.log);
            assert_eq!(
                (
                    row.id(),
                    row.score(),
                    row.0["late"]["days"].as_i64().unwrap_or(0)
                ),
                (
                    IDS[who],
                    model.score().map(f64::from),
                    model.days_late.into()
                ),
                "{:#?}\n{:?}\n{:?}",
                self.log,
                self.state,
                self.marks
            );
        }
        let number = fs::read_dir(self.path("grades/history/states"))
            .unwrap()
            .count();
        self.states.insert(number, self.state.clone());
    }

    fn write_rubric(&mut self) {
        let Rubric {
            percent,
            best,
            item,
        } = self.state.rubric;
        let attempt = if best { "best" } else { "latest" };
        self.log.push(format!("{:?}", self.state.rubric));
        let rubric = format!(
            "title = 'Worth {percent}'\nkind = 'fake'\n\
             [[sections]]\nname = 'style'\nmax = 20\nitems = [{{ name = 'long', text = 'Long', points = -{item} }}]\n\
             [late]\ndeadline = '2026-10-01 23:59 UTC'\nplatform_time_zone = 'UTC'\n\
             percent_per_day = {percent}\nattempt = '{attempt}'\n"
        );
        self.write("hw/assignment.toml", &rubric);
    }

    /// A new sheet has the time of each student's latest upload. Returns the flag that names it.
    fn write_sheet(&mut self) -> String {
        let (flag, mut text) = match self.is_moodle {
            true => (
                "--gradebook",
                "Identifier,Grade,Maximum grade,Last modified (grade),Last modified (submission)\n"
                    .to_owned(),
            ),
            false => ("--roster", "id,submitted_at\n".to_owned()),
        };
        for (id, uploads) in IDS.iter().zip(&self.state.uploads) {
            // Each upload has a minute of its own.
            let when = uploads
                .last()
                .map(|last| time(last.day).replace(":00:", &format!(":0{}:", uploads.len())));
            text += &match self.is_moodle {
                true => format!("Participant {id},,120,-,{}\n", when.unwrap_or("-".into())),
                false => format!("{id},{}\n", when.unwrap_or_default()),
            };
        }
        self.write(&format!("sheet{}.csv", self.counter), &text);
        format!("{flag} sheet{}.csv", self.counter)
    }

    /// Puts the student's next answer into a download, in place of any that it has of theirs.
    fn upload(&mut self, who: usize, download: usize) {
        let answer = (who + self.answers_used[who]) % POINTS.len();
        self.answers_used[who] += 1;
        let uploads = &mut self.state.uploads[who];
        let day = uploads.last().map_or(0, |last| last.day) + self.rng.i32(0..4);
        uploads.push(Upload { answer, day });
        let folder = match self.is_moodle {
            true => format!("Name {download}_{}_assignsubmission_file", IDS[who]),
            false => IDS[who].into(),
        };
        self.log
            .push(format!("{} hands in {answer} on day {day}", IDS[who]));
        self.write(&format!("d{download}/{folder}/lib.rs"), &source(answer));
    }

    fn download(&mut self) {
        let who = self.rng.usize(0..3);
        if self.answers_used[who] == POINTS.len() {
            return;
        }
        self.counter += 1;
        if self.rng.u8(0..3) == 0 {
            self.upload(who, *self.state.downloads.last().unwrap());
            self.has_replaced_download = true;
            // They would find this work in their downloads.
            self.states.clear();
            let sheet = self.write_sheet();
            return self.run(&format!("regrade {sheet}"));
        }
        self.upload(who, self.counter);
        self.state.downloads.push(self.counter);
        let sheet = self.write_sheet();
        self.run(&format!("regrade d{} {sheet}", self.counter));
    }

    fn mark(&mut self) {
        let (who, day, points) = (
            self.rng.usize(0..3),
            self.rng.i32(0..3),
            self.rng.i32(1..12) * 10,
        );
        let (decision, flag) = match self.rng.u8(0..5) {
            0 => (
                Decision::Adjust(points / 10 - 6),
                format!("--adjust {}", points / 10 - 6),
            ),
            1 => (Decision::Score(points), format!("--score {points}")),
            2 | 3 => (
                Decision::Day(day),
                format!("--submitted-at {}", time(day).replace(":00:", ":30:")),
            ),
            _ => (
                Decision::Extend(day + 1),
                format!("--extend {}", time(day + 1).replace("12:00", "23:59")),
            ),
        };
        self.run(&format!("mark {} {flag} --reason Asked", IDS[who]));
        self.marks[who].push((
            decision,
            self.state.uploads[who].last().map(|last| last.answer),
        ));
    }

    /// Marks the attempt that the folder shows, as `grader review` does.
    fn finish_section(&mut self, who: usize) {
        let with_item = self.rng.bool();
        let Some(answer) = self.result(who).answer else {
            return;
        };
        let grades = self.desk.grades(&format!("{}/grades", self.home));
        let (work, file) = (
            &grades.of(IDS[who]).0["work"],
            format!("grades/marks/{}.toml", IDS[who]),
        );
        let mut text = fs::read_to_string(self.path(&file)).unwrap_or_default();
        if with_item {
            text += &format!("[[mark]]\nitem = 'long'\nwork = {work}\n");
        }
        self.write(
            &file,
            &format!("{text}[[mark]]\ndone = 'style'\nwork = {work}\n"),
        );
        self.marks[who].push((Decision::Done(with_item), Some(answer)));
        self.log
            .push(format!("{} is finished on {answer}", IDS[who]));
        self.run("report grades");
    }

    fn clear(&mut self) {
        let who = self.rng.usize(0..3);
        self.marks[who].clear();
        self.run(&format!("mark {} --clear", IDS[who]));
    }

    fn edit_rubric(&mut self) {
        let rubric = &mut self.state.rubric;
        let command = match self.rng.u8(0..3) {
            0 => {
                rubric.item = self.rng.i32(1..20);
                "report grades"
            }
            1 if self.may_take_best => {
                rubric.best = !rubric.best;
                "regrade"
            }
            _ => {
                rubric.percent = 5 * self.rng.i32(1..5);
                "regrade"
            }
        };
        self.write_rubric();
        self.run(command);
    }

    fn forget_flags(&mut self) {
        match self.rng.u8(0..3) {
            0 => self.run("d0"),
            1 => self.run("regrade --only 11"),
            _ => {
                self.write("try/lib.rs", &source(1));
                self.run("try/lib.rs --out grades");
                self.run("regrade");
            }
        }
    }

    fn move_or_clone(&mut self) {
        let old = self.path("");
        self.home += "m";
        fs::rename(old, self.path("")).unwrap();
        if self.rng.bool() {
            self.log.push("cloned".into());
            for line in fs::read_to_string(self.path("grades/.gitignore"))
                .unwrap()
                .lines()
            {
                let ignored = self.path(&format!("grades{line}"));
                let _ = fs::remove_dir_all(&ignored).or_else(|_| fs::remove_file(&ignored));
            }
            self.states.clear();
            self.may_take_best &= self.state.rubric.best || !self.has_replaced_download;
        }
        self.run("regrade");
    }

    /// A mark that is made in a shard is merged, and stays away once it is removed.
    fn merge_shards(&mut self) {
        let settings = fs::read_to_string(self.path("grades/settings.toml")).unwrap();
        for part in [1, 2] {
            let _ = fs::remove_dir_all(self.path(&format!("part{part}")));
            self.write(&format!("part{part}/settings.toml"), &settings);
            self.run(&format!("regrade --shard {part}/2 --out part{part}"));
        }
        self.counter += 1;
        let mark = format!("[[mark]]\nadjust = 3\nreason = 'Number {}'\n", self.counter);
        self.write("part1/marks/11.toml", &mark);
        self.run("report part1 part2");
        self.marks[0].push((Decision::Adjust(3), None));
        if self.rng.bool() {
            self.check();
            self.marks[0].clear();
            self.run("mark 11 --clear");
        }
        self.run("report part2 part1");
    }

    fn restore(&mut self) {
        let (number, state) = self.rng.choice(self.states.clone()).unwrap();
        self.state = state;
        self.write_rubric();
        self.run(&format!("restore {number}"));
    }
}
