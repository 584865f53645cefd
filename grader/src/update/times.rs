//! Gives each attempt its time, and lists it among those that the folder has seen.

use crate::assignment::Submitted;
use crate::gradebook::{LatestUpload, RosterTime, UploadState};
use crate::intake::EARLIER_ATTEMPT;
use crate::model::{Flag, Graded, Platform, StudentWork, code_of, files_of};
use crate::record::{Seen, SeenAttempt, State};
use crate::scoring::{OLD_TIME, OTHER_TIME};
use crate::text::verbose;

/// What this run's sheets say of a student's latest upload.
pub struct SheetTimes {
    /// None if there is no roster.
    roster: Option<RosterTime>,
    export: Option<String>,
    /// When staff reopened the submission. That is no upload's time.
    reopened_at: Option<String>,
}

impl SheetTimes {
    /// For the student `at`. A list is empty where there is no such sheet.
    pub fn of(at: usize, roster: &[RosterTime], export: &[LatestUpload]) -> Self {
        let LatestUpload { time, state } = export.get(at).cloned().unwrap_or_default();
        let is_reopened = state == UploadState::Reopened;
        Self {
            roster: roster.get(at).cloned(),
            export: time.clone().filter(|_| !is_reopened),
            reopened_at: time.filter(|_| is_reopened),
        }
    }
}

/// The attempts that `state` lists, or else those that it holds.
pub fn seen_in(state: &State) -> Seen {
    if let Some(seen) = &state.setup.seen {
        return seen.clone();
    }
    let mut seen = Seen::default();
    let students = state.class.students.iter();
    for work in students.filter(|work| !work.student.absent) {
        let is_rosters = state.setup.settings.roster.is_some()
            && work.student.platform != Some(Platform::Moodle);
        let rows = seen.attempts.entry(work.student.id.clone()).or_default();
        for attempt in &work.attempts {
            let is_in_doubt = has_flag(&attempt.graded, OLD_TIME);
            let time = attempt.submitted_at.clone().filter(|_| !is_in_doubt);
            rows.push(SeenAttempt {
                submitted_at: time.clone().filter(|_| !is_rosters),
                roster_times: Vec::from_iter(time.filter(|_| is_rosters)),
                ..new_row(&attempt.graded)
            });
        }
    }
    seen
}

/// Finds or adds each attempt of `work` in `rows`, and returns their places. `before` is the
/// student in the last state.
pub fn list(
    work: &StudentWork,
    rows: &mut Vec<SeenAttempt>,
    before: Option<&StudentWork>,
) -> Vec<usize> {
    let latest = &work.latest().graded;
    add_hash_of_files(latest, rows, before);
    let of_latest = rows
        .iter()
        .rposition(|row| fits(row, latest) && row.work == latest.work);
    let mut places = Vec::new();
    for (at, attempt) in work.attempts.iter().enumerate() {
        let graded = &attempt.graded;
        // An earlier attempt is given the newest other files, so only its code can be compared.
        let is_free = |place: &usize| Some(*place) != of_latest && !places.contains(place);
        let found = match at + 1 == work.attempts.len() {
            true => of_latest,
            false => (0..rows.len())
                .filter(is_free)
                .find(|place| fits(&rows[*place], graded)),
        };
        let place = found.unwrap_or(rows.len());
        if found.is_none() {
            rows.push(new_row(graded));
        }
        let row = &mut rows[place];
        row.upload = row.upload.or(new_row(graded).upload);
        row.submitted_at = row.submitted_at.clone().or(own_time(row, graded));
        places.push(place);
    }
    places
}

/// Sets the time of each attempt of `work`, whose rows are at `places`. Returns a flag if the
/// export's time is in doubt.
pub fn set(
    work: &mut StudentWork,
    rows: &mut [SeenAttempt],
    places: &[usize],
    sheets: SheetTimes,
    takes_best: bool,
) -> Option<Flag> {
    let place = places[places.len() - 1];
    let (roster, export) = (sheets.roster.clone(), sheets.export.clone());
    let (time, flag) = match has_flag(&work.latest().graded, EARLIER_ATTEMPT) {
        true => (time_before_empty_upload(rows, place, sheets), None),
        false => time_of_latest(rows, place, sheets, takes_best),
    };
    // Results that came with no history have their roster's time in place of the download's.
    let time = time.or(work.latest().graded.student.submitted_at.clone());
    let source = match &time {
        None => "no download or sheet gives a time".into(),
        Some(time) if roster == Some(RosterTime::At(time.clone())) => {
            format!("{time} is the roster's time")
        }
        Some(time) if export.as_ref() == Some(time) => format!("{time} is the export's time"),
        Some(time) => format!("{time} is the time from the download, or from an earlier run"),
    };
    verbose::say(&work.student.id, &source);
    for (attempt, own) in work.attempts.iter_mut().zip(places) {
        attempt.submitted_at = match *own == place {
            true => time.clone(),
            false => time_of_earlier(&rows[*own], &time),
        };
        let (code, whole) = (code_of(&attempt.graded.work), &attempt.graded.work);
        let first = rows.iter().find(|row| code_of(&row.work) == code);
        attempt.has_first_files = first.is_none_or(|first| first.work == *whole);
    }
    flag
}

/// A roster may have got the `latest` attempt's time before that attempt was downloaded.
fn time_of_earlier(row: &SeenAttempt, latest: &Option<String>) -> Option<String> {
    let own = row
        .roster_times
        .iter()
        .rfind(|time| Some(*time) != latest.as_ref());
    own.or(row.roster_times.first())
        .or(row.submitted_at.as_ref())
        .cloned()
}

/// The sheets speak of a later upload that holds no answer. That upload may have brought other
/// files, so this attempt may be listed twice.
fn time_before_empty_upload(
    rows: &[SeenAttempt],
    place: usize,
    sheets: SheetTimes,
) -> Option<String> {
    let in_roster = match sheets.roster {
        Some(RosterTime::At(time)) => Some(time),
        _ => None,
    };
    let own = &rows[place];
    let mut same = rows[..=place]
        .iter()
        .rev()
        .filter(|row| (code_of(&row.work), row.upload) == (code_of(&own.work), own.upload));
    same.find_map(|row| time_of_earlier(row, &in_roster))
        .or(in_roster)
}

/// A roster is staff's own word, so its time wins, and may be corrected.
fn time_of_latest(
    rows: &mut [SeenAttempt],
    place: usize,
    sheets: SheetTimes,
    takes_best: bool,
) -> (Option<String>, Option<Flag>) {
    // An earlier release took it for the time of the work.
    if rows[place].submitted_at == sheets.reopened_at {
        rows[place].submitted_at = None;
    }
    let (time, flag) = platform_time(rows, place, sheets.export);
    let given = &mut rows[place].roster_times;
    match sheets.roster {
        Some(RosterTime::At(time)) => {
            given.push(time.clone());
            given.dedup();
            roster_time(rows, place, time, takes_best)
        }
        Some(RosterTime::Unlisted) if time.is_none() => (given.last().cloned(), None),
        Some(RosterTime::Unlisted | RosterTime::Blank) | None => {
            given.clear();
            (time, flag)
        }
    }
}

/// Where the best attempt counts, a later time for the same work may be a later upload of it, which
/// does not erase the earlier one.
fn roster_time(
    rows: &[SeenAttempt],
    place: usize,
    now: String,
    takes_best: bool,
) -> (Option<String>, Option<Flag>) {
    let moment = |time: &String| Submitted::parse(Some(time), None).latest();
    let own = &rows[place];
    let first = own.roster_times.iter().min_by_key(|time| moment(time));
    if let Some(first) = first.filter(|first| takes_best && moment(first) < moment(&now)) {
        return (Some(first.clone()), Some(other_time("roster", first, &now)));
    }
    let is_old = |row: &SeenAttempt| {
        code_of(&row.work) != code_of(&own.work) && row.roster_times.first() == Some(&now)
    };
    let flag = rows[..place].iter().any(is_old).then(|| old_time("roster"));
    (Some(now), flag)
}

fn old_time(sheet: &str) -> Flag {
    let detail = format!(
        "The work has changed, but its time in the {sheet} has not, so the lateness may be wrong. \
         Renew the {sheet}, or settle the time with `grader mark --submitted-at`."
    );
    Flag::new(OLD_TIME, detail)
}

fn other_time(sheet: &str, first: &str, now: &str) -> Flag {
    let detail = format!(
        "The {sheet} now has the time {now}, but this work keeps its first time, {first}. If \
         there is newer work, add it with `grader regrade PATH`. Otherwise settle the time with \
         `grader mark --submitted-at`."
    );
    Flag::new(OTHER_TIME, detail)
}

/// The first time that the platform gave for the attempt at `place`.
fn platform_time(
    rows: &mut [SeenAttempt],
    place: usize,
    in_export: Option<String>,
) -> (Option<String>, Option<Flag>) {
    let moment = |time: &Option<String>| Submitted::parse(time.as_deref(), None).latest();
    match (&rows[place].submitted_at, &in_export) {
        (Some(first), Some(now)) if first != now => {
            let flag = other_time("worksheet", first, now);
            return (Some(first.clone()), Some(flag));
        }
        (Some(first), _) => return (Some(first.clone()), None),
        (None, _) if moment(&in_export).is_none() => return (in_export, None),
        (None, _) => {}
    }
    // A time that is no later than another attempt's is from an old worksheet, so it is not kept.
    match rows
        .iter()
        .rfind(|row| moment(&row.submitted_at) >= moment(&in_export))
    {
        None => rows[place].submitted_at.clone_from(&in_export),
        Some(other) if code_of(&other.work) == code_of(&rows[place].work) => {}
        Some(_) => return (in_export, Some(old_time("worksheet"))),
    }
    (in_export, None)
}

/// An earlier release hashed only the code, and so does a rubric with no other files. Such a row is
/// this attempt's, unless the last state shows that the files were different.
fn add_hash_of_files(latest: &Graded, rows: &mut [SeenAttempt], before: Option<&StudentWork>) {
    let code = code_of(&latest.work);
    let mut same_code = Vec::from_iter(rows.iter_mut().filter(|row| code_of(&row.work) == code));
    if same_code.iter().any(|row| files_of(&row.work).is_some()) {
        return;
    }
    let attempts = before.into_iter().flat_map(|before| &before.attempts);
    let mut old_files = attempts
        .filter(|old| old.graded.work == code)
        .flat_map(|old| &old.graded.other_files);
    let has_changed = old_files
        .any(|old| (latest.other_files.iter()).any(|new| new.name == old.name && new != old));
    if !has_changed {
        same_code
            .iter_mut()
            .for_each(|row| row.work.clone_from(&latest.work));
    }
}

fn has_flag(graded: &Graded, label: &str) -> bool {
    graded.flags.iter().any(|flag| flag.label == label)
}

fn new_row(graded: &Graded) -> SeenAttempt {
    SeenAttempt {
        work: graded.work.clone(),
        upload: Some(graded.upload).filter(|number| *number > 0),
        has_no_answer: graded.sources.is_empty() || graded.untouched_starter,
        ..SeenAttempt::default()
    }
}

fn fits(row: &SeenAttempt, graded: &Graded) -> bool {
    let time = own_time(row, graded);
    code_of(&row.work) == code_of(&graded.work)
        && row
            .upload
            .is_none_or(|number| [0, number].contains(&graded.upload))
        && (time.is_none() || row.submitted_at.is_none() || time == row.submitted_at)
}

/// The time in the download. Results that came with no history may have the roster's in its place.
fn own_time(row: &SeenAttempt, graded: &Graded) -> Option<String> {
    (graded.student.submitted_at.clone()).filter(|time| !row.roster_times.contains(time))
}
