extern crate std;

use super::{LocalTime, OwnProcess, Rule, ZoneFile};
use std::io::Write;
use std::process::{Command, Stdio};
use std::string::String;
use std::vec::Vec;
use std::{format, fs};

fn shown(seconds: i64, tz: &str) -> String {
    let LocalTime { year, month, day, day_of_year, weekday, hour, minute, second, zone } =
        LocalTime::at(OwnProcess::get().unwrap(), seconds, Some(tz.as_bytes()));
    let (sign, offset) = (if zone.offset < 0 { '-' } else { '+' }, zone.offset.abs());
    format!(
        "{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02} {weekday} {:03} {sign}{:02}{:02} {}",
        day_of_year + 1,
        offset / 3600,
        offset / 60 % 60,
        String::from_utf8_lossy(&zone.name)
    )
}

/// Compares each hour of a leap year, the second before it, and random times from `earliest` to 2160.
fn compare_with_date(tz: &str, earliest: i64) {
    let mut random = fastrand::Rng::with_seed(1);
    let hours = (0..366 * 24).map(|hour| 1_704_067_200 + hour * 3600).flat_map(|time| [time - 1, time]);
    let times: Vec<_> = hours.chain((0..2000).map(|_| random.i64(earliest..6_000_000_000))).collect();
    let mut list = tempfile::NamedTempFile::new().unwrap();
    list.write_all(times.iter().map(|time| format!("@{time}\n")).collect::<String>().as_bytes()).unwrap();
    let mut date = Command::new("date");
    date.env("TZ", tz).arg("-f").arg(list.path()).arg("+%F %T %w %j %z %Z").stderr(Stdio::inherit());
    let wanted = String::from_utf8(date.output().unwrap().stdout).unwrap();
    assert_eq!(wanted.lines().count(), times.len());
    for (&time, wanted) in times.iter().zip(wanted.lines()) {
        assert_eq!(shown(time, tz), wanted, "TZ={tz} at {time}");
    }
}

#[test]
fn rules_agree_with_date() {
    for tz in [
        "UTC0",
        "<+0545>-5:45",
        "CET-1CEST,M3.5.0,M10.5.0/3",
        "NZST-12NZDT,M9.5.0,M4.1.0/3",
        "<-02>2<-01>,M3.5.0/-1,M10.5.0/0",
        "AAA3:30BBB1,J59/0:30,J300",
        "AAA-2BBB,59,300/26",
    ] {
        compare_with_date(tz, 86_400);
    }
}

#[test]
#[ignore = "needs tzdata"]
fn zone_files_agree_with_date() {
    for tz in ["Europe/Dublin", ":America/Sao_Paulo", "/usr/share/zoneinfo/Australia/Lord_Howe", "UTC"] {
        compare_with_date(tz, -4_000_000_000);
    }
}

#[test]
fn a_rule_without_dates_has_those_of_the_united_states() {
    assert_eq!(shown(1_710_053_999, "AAA5BBB"), "2024-03-10 01:59:59 0 070 -0500 AAA");
    assert_eq!(shown(1_710_054_000, "AAA5BBB"), "2024-03-10 03:00:00 0 070 -0400 BBB");
}

#[test]
fn an_unknown_zone_is_utc() {
    for tz in ["", ":", "No/Where", "/dev/zero", "/", "/etc/passwd", "A1B,", "<"] {
        assert_eq!(shown(-1, tz), "1969-12-31 23:59:59 3 365 +0000 UTC", "{tz}");
    }
}

#[test]
#[ignore = "needs tzdata"]
fn a_damaged_file_and_any_time_give_a_time_of_day() {
    let whole = fs::read("/usr/share/zoneinfo/Europe/Dublin").unwrap();
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..20_000 {
        let mut data = whole[..whole.len().min(random.usize(1..2 * whole.len()))].to_vec();
        for _ in 0..20 {
            let index = random.usize(..data.len());
            data[index] = random.u8(..);
        }
        let zone = ZoneFile(&data).zone_at(random.i64(-1 << 33..1 << 33), &mut Rule(b""));
        assert!(zone.is_none_or(|zone| zone.0.abs() <= 1 << 31));
    }
    for seconds in [i64::MIN, i64::MAX] {
        assert!(
            LocalTime::at(
                OwnProcess::get().unwrap(),
                seconds,
                Some(b"A-65535B,M65535.65535.65535,J65535/65535")
            )
            .hour
                < 24
        );
    }
}
