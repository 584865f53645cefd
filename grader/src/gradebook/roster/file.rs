//! Reads a roster's CSV file.

use anyhow::{Context, Result, anyhow, ensure};

use super::{Roster, RosterEntry};
use crate::gradebook::dates;
use crate::gradebook::sheet::{self, Row, Sheet, position, spelling};
use crate::intake::names::list;
use crate::model::Member;
use crate::text::encoding;

/// The titles that each column may have. The first is ours.
const ID: &[&str] = &["id"];
const USERNAME: &[&str] = &["github_username"];
const GROUP: &[&str] = &["group_name"];
const REPOSITORY: &[&str] = &["student_repository_name"];
const NAME: &[&str] = &["name", "full name"];
const SID: &[&str] = &["sid", "student number", "student id"];
const EMAIL: &[&str] = &["email", "e-mail", "email address"];
const LOGIN: &[&str] = &["login"];
const IDENTIFIER: &[&str] = &["identifier", "roster_identifier"];
const SECTION: &[&str] = &["section"];
const SUBMITTED_AT: &[&str] = &["submitted_at", "submission_timestamp"];
const EXTENDED_UNTIL: &[&str] = &["extended_until"];
const FREE_DAYS: &[&str] = &["free_days"];
const KNOWN: [&[&str]; 10] = [
    ID,
    NAME,
    SID,
    EMAIL,
    LOGIN,
    SECTION,
    SUBMITTED_AT,
    EXTENDED_UNTIL,
    FREE_DAYS,
    IDENTIFIER,
];

impl Roster {
    pub fn parse(bytes: &[u8]) -> Result<Self> {
        sheet::ensure_is_text(bytes)?;
        let column =
            |header: &Row, titles: &[&str]| titles.iter().find_map(|title| position(header, title));
        let is_header =
            |row: &Row, _: Option<&Row>| column(row, ID).or(column(row, USERNAME)).is_some();
        let sheet = Sheet::parse(bytes, is_header).context(
            "it has no column called `id`; begin it with a line such as `id,name,sid,email`",
        )?;
        let column = |titles| column(&sheet.header, titles);
        let cell = |row: &Row, titles| {
            column(titles)
                .map(|at| row[at].clone())
                .filter(|cell| !cell.is_empty())
        };
        let order = |titles| {
            column(titles).and_then(|at| dates::order_of(sheet.rows.iter().map(|row| &*row[at])))
        };
        let time_columns = [SUBMITTED_AT, EXTENDED_UNTIL].map(|titles| (titles, order(titles)));

        let is_unused = |at: usize| !KNOWN.iter().any(|titles| column(titles) == Some(at));
        sheet.check_quotes(is_unused)?;

        let mut entries = Vec::new();
        for row in &sheet.rows {
            let id = match column(ID) {
                Some(_) => cell(row, ID),
                None => cell(row, GROUP).map(slug).or_else(|| cell(row, USERNAME)),
            };
            // A student who has not joined yet has no username.
            let Some(id) = id else { continue };
            let [submitted_at, extended_until] = time_columns.map(|(titles, order)| {
                let text = cell(row, titles).filter(|text| text != "-");
                let time = text.map(|text| dates::read(&text, order).map_err(|why| {
                    anyhow!("the {} of {id} is {text:?}, which {why}; write it as \"2026-10-01 23:59 -07:00\"", titles[0])
                }));
                time.transpose()
            });
            let free_days = cell(row, FREE_DAYS).map(|text| {
                spelling(&text).parse().map_err(|_| {
                    anyhow!("the free_days of {id} is {text:?}; give a whole number, such as 2")
                })
            });
            entries.push(RosterEntry {
                member: Member {
                    name: cell(row, NAME),
                    sid: cell(row, SID),
                    email: cell(row, EMAIL),
                    login: cell(row, LOGIN),
                    identifier: cell(row, IDENTIFIER),
                },
                repository: cell(row, REPOSITORY).filter(|_| column(ID).is_none()),
                section: cell(row, SECTION),
                submitted_at: submitted_at?,
                extended_until: extended_until?,
                free_days: free_days.transpose()?,
                id,
            });
        }
        ensure!(
            !entries.is_empty(),
            "it lists no students; give it a row for each"
        );

        let mut warnings = Vec::from_iter(encoding::guessed(bytes).map(|name| {
            format!("the roster was read as {name}; if a name looks wrong, save it as CSV UTF-8")
        }));
        let unused = (0..sheet.header.len()).filter(|at| is_unused(*at));
        let unused = Vec::from_iter(unused.map(|at| &sheet.header[at]));
        let has_usernames = column(ID).is_none();
        if !unused.is_empty() && !has_usernames {
            let titles = KNOWN.map(|titles| titles[0]).join(", ");
            warnings.push(format!(
                "the roster's columns {} are not used; the grader reads {titles}",
                list(unused)
            ));
        }
        Ok(Self {
            entries,
            has_usernames,
            has_times: column(SUBMITTED_AT).is_some(),
            warnings,
        })
    }
}

/// A group's name as it stands in the name of its repository.
fn slug(group: String) -> String {
    let words = group.split(|c: char| !c.is_alphanumeric() && !"._".contains(c));
    Vec::from_iter(words.filter(|word| !word.is_empty())).join("-")
}
