//! Reads deadlines and submission times, and counts the days between them.

use jiff::fmt::temporal::{DateTimeParser, Pieces};
use jiff::tz::{Disambiguation, Offset, TimeZone};
use jiff::{RoundMode, SignedDuration, Timestamp, Unit, Zoned, ZonedDifference};
use serde::{Deserialize, Serialize};

use super::LatePolicy;

/// A time of day on a date, with its zone.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "toml::Value", into = "Zoned")]
pub struct Deadline {
    time: Zoned,
    /// Whether it was written with no seconds, so that all of its minute is on time.
    includes_minute: bool,
}

impl From<Deadline> for Zoned {
    fn from(deadline: Deadline) -> Self {
        deadline.time
    }
}

impl TryFrom<toml::Value> for Deadline {
    type Error = String;

    fn try_from(value: toml::Value) -> Result<Self, String> {
        let text = value
            .as_str()
            .map_or_else(|| value.to_string(), |text| text.trim().into());
        let time = parse_deadline(&text).map_err(|why| {
            format!(
                "the time {text:?} {why}; write it as \"2026-10-01 23:59 America/Los_Angeles\" \
                 or \"2026-10-01T23:59:00-07:00\""
            )
        })?;
        let after_hour = text.split_once(':').map_or("", |(_, rest)| rest);
        Ok(Self {
            includes_minute: time.second() == 0 && after_hour.chars().nth(2) != Some(':'),
            time,
        })
    }
}

fn parse_deadline(text: &str) -> Result<Zoned, String> {
    let text = match text.rsplit_once(' ') {
        Some((time, zone)) if zone == "Z" || zone.starts_with(['+', '-', '[']) => {
            format!("{time}{zone}")
        }
        Some((time, zone)) if zone.starts_with(char::is_alphabetic) => format!("{time}[{zone}]"),
        _ => text.into(),
    };
    let pieces = Pieces::parse(&text).map_err(|_| "is not a date and time")?;
    let time = pieces
        .date()
        .to_datetime(pieces.time().ok_or("has no time of day")?);
    let zoned = match (pieces.time_zone_annotation(), pieces.to_numeric_offset()) {
        (Some(_), _) => {
            let zone = pieces
                .to_time_zone()
                .map_err(|_| "has a time zone that is not known")?;
            if let Some(name) = zone.as_ref().and_then(TimeZone::iana_name) {
                check_is_place(name)?;
            }
            DateTimeParser::new()
                .disambiguation(Disambiguation::Reject)
                .parse_zoned(&text)
        }
        (None, Some(offset)) => time.to_zoned(offset.to_time_zone()),
        (None, None) => return Err("has no time zone".into()),
    };
    zoned.map_err(|error| format!("is not one definite moment ({error})"))
}

/// The zone called `EST` has no summer time, which is seldom what its user means.
fn check_is_place(name: &str) -> Result<(), String> {
    match name.contains('/') || matches!(name, "UTC" | "GMT") {
        true => Ok(()),
        false => Err("has an abbreviation for a time zone".into()),
    }
}

impl Deadline {
    pub fn instant(&self) -> Timestamp {
        self.time.timestamp()
    }

    /// Another deadline in the same zone. Platforms and spreadsheets add `:00` to a time that had no
    /// seconds, so such a time includes its minute.
    pub fn moved_to(&self, time: Timestamp) -> Self {
        let time = time.to_zoned(self.time.time_zone().clone());
        Self {
            includes_minute: time.second() == 0,
            time,
        }
    }

    /// None if `time` is within the grace. In a named zone, days follow its clock changes.
    pub fn days_begun(&self, grace: SignedDuration, time: Timestamp) -> Option<u32> {
        // Nobody is late by a fraction of a second.
        let time = Timestamp::from_second(time.as_second())
            .ok()?
            .to_zoned(self.time.time_zone().clone());
        let days = ZonedDifference::new(&time)
            .smallest(Unit::Day)
            .largest(Unit::Day)
            .mode(RoundMode::Ceil);
        let rest_of_minute = SignedDuration::from_secs(if self.includes_minute { 59 } else { 0 });
        let last_second = self.time.saturating_add(grace + rest_of_minute);
        let days = last_second.until(days).ok()?.get_days();
        u32::try_from(days).ok().filter(|days| *days > 0)
    }

    /// `time` in this deadline's zone.
    pub fn show(&self, time: Timestamp) -> String {
        time.to_zoned(self.time.time_zone().clone())
            .strftime("%F %T %:z")
            .to_string()
    }
}

/// A named time zone.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String")]
pub struct Zone(#[serde(serialize_with = "jiff::fmt::serde::tz::required::serialize")] TimeZone);

impl TryFrom<String> for Zone {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let zone = TimeZone::get(name.trim()).ok();
        let zone = zone.filter(|zone| {
            zone.iana_name()
                .is_some_and(|name| check_is_place(name).is_ok())
        });
        zone.map(Self).ok_or_else(|| {
            format!(
                "{name:?} is not a known time zone; give a name such as \"America/Los_Angeles\""
            )
        })
    }
}

/// When a platform says that work came.
#[derive(Clone, Copy)]
pub enum Submitted {
    At(Timestamp),
    /// The time has no zone. This is the latest moment that it can mean anywhere.
    NoLaterThan(Timestamp),
    Unknown,
}

impl Submitted {
    /// `zone` is for a time that has none of its own.
    pub fn parse(text: Option<&str>, zone: Option<&Zone>) -> Self {
        let text = text.unwrap_or_default().trim();
        let with_zone = text
            .parse()
            .or_else(|_| parse_deadline(text).map(|time| time.timestamp()));
        let without_zone = || {
            // A date alone is not midnight, and a zone that we do not know is not "no zone".
            let pieces = Pieces::parse(text)
                .ok()
                .filter(|pieces| pieces.time_zone_annotation().is_none())?;
            let local = pieces.date().to_datetime(pieces.time()?);
            match zone {
                Some(Zone(zone)) => zone.to_timestamp(local).map(Self::At),
                None => Offset::constant(-12)
                    .to_timestamp(local)
                    .map(Self::NoLaterThan),
            }
            .ok()
        };
        with_zone
            .map(Self::At)
            .ok()
            .or_else(without_zone)
            .unwrap_or(Self::Unknown)
    }

    /// The latest moment that it can mean.
    pub fn latest(self) -> Option<Timestamp> {
        match self {
            Self::At(time) | Self::NoLaterThan(time) => Some(time),
            Self::Unknown => None,
        }
    }

    /// The latest of `times`, which may be written in different zones.
    pub fn latest_of(
        times: impl IntoIterator<Item = String>,
        policy: Option<&LatePolicy>,
    ) -> Option<String> {
        let zone = policy.and_then(|policy| policy.0.platform_time_zone.as_ref());
        (times.into_iter()).max_by_key(|time| Self::parse(Some(time), zone).latest())
    }

    /// The moment that staff mean by `text`, or an error that says how to write it.
    pub fn typed(text: &str, policy: Option<&LatePolicy>) -> Result<Timestamp, String> {
        let zone = policy.and_then(|policy| policy.0.platform_time_zone.as_ref());
        match Self::parse(Some(text), zone) {
            Self::At(time) => Ok(time),
            Self::NoLaterThan(_) | Self::Unknown => {
                Deadline::try_from(toml::Value::from(text)).map(|time| time.instant())
            }
        }
    }
}
