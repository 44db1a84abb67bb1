//! Holds the sizes in the README and the manual to the ceilings, which `make size` holds the builds to.

use std::collections::BTreeMap;
use std::path::Path;

const README: &str = "README.md";
const MANUAL: &str = "docs/performance.md";
const ADVICE: &str = "`make size-tables UPDATE=1` sets the tables and the ceilings";

fn file(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap()
}

struct Table {
    headings: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    /// The table whose first heading is `corner`, without its backquotes.
    fn find(page: &str, corner: &str) -> Table {
        let text = file(page).replace('`', "");
        let mut lines = text
            .lines()
            .skip_while(|line| !line.starts_with(&format!("| {corner} |")))
            .take_while(|line| line.starts_with('|'))
            .map(|line| line.split_terminator('|').skip(1).map(|cell| cell.trim().to_owned()).collect());
        let headings = lines.next().unwrap_or_else(|| panic!("{page} has no table of {corner}"));
        Table { headings, rows: lines.skip(1).collect() }
    }

    fn labels(&self) -> impl Iterator<Item = &str> {
        self.rows.iter().map(|row| row[0].as_str())
    }

    /// The number in the first row and the first column that start with these words.
    fn figure(&self, label: &str, heading: &str) -> u64 {
        let row = position(self.labels(), label);
        let column = position(self.headings.iter().map(String::as_str), heading);
        let cell = &self.rows[row][column];
        let digits = cell.trim_end_matches(" KB").replace(',', "");
        digits.parse().unwrap_or_else(|_| panic!("{label}, {heading}: '{cell}' is no size"))
    }
}

fn position<'a>(mut cells: impl Iterator<Item = &'a str>, words: &str) -> usize {
    let found = cells.position(|cell| format!("{cell} ").starts_with(&format!("{words} ")));
    found.unwrap_or_else(|| panic!("no row or column starts with '{words}'"))
}

/// The size of each build, by the name of its file of ceilings and by its profile.
fn documented_sizes() -> BTreeMap<(String, String), u64> {
    let mut sizes = BTreeMap::new();
    let mut add = |variant: &str, profile: &str, size| {
        let earlier = sizes.insert((variant.to_owned(), profile.to_owned()), size);
        assert_eq!(earlier.unwrap_or(size), size, "{variant} {profile} has two sizes. {ADVICE}");
    };
    let processors = Table::find(MANUAL, "Processor");
    for processor in processors.labels() {
        for profile in &processors.headings[1..] {
            add(processor, profile, processors.figure(processor, profile));
        }
    }
    let plain = Table::find(MANUAL, "Plain Cargo");
    for profile in &plain.headings[1..] {
        add("plain", profile, plain.figure("Bytes", profile));
    }
    let features = Table::find(MANUAL, "Feature");
    for feature in features.labels() {
        let size = processors.figure("x86_64", "tiny") + features.figure(feature, "Bytes");
        add("x86_64", &format!("tiny+{feature}"), size);
    }
    let builds = Table::find(README, "Build");
    for profile in builds.labels() {
        add("x86_64", profile, builds.figure(profile, "Size"));
    }
    add("x86_64", "bash-script", Table::find(README, "Shell").figure("bash-script", "Bytes"));
    sizes
}

fn reference(name: &str) -> u64 {
    Table::find(MANUAL, "Reference").figure(name, "Bytes")
}

#[test]
fn each_size_is_within_the_room_of_its_ceiling() {
    for ((variant, profile), size) in documented_sizes() {
        let ceilings = file(&format!("size-budget/sizes/{variant}.ceilings"));
        let ceiling = ceilings.lines().find_map(|line| line.strip_prefix(&format!("{profile} ")));
        let ceiling = ceiling.unwrap_or_else(|| panic!("{variant} {profile} has no ceiling"));
        // The room that `size-budget/sizes/ceiling` gives.
        let room = size / 300;
        assert!(
            (size..=size + room).contains(&ceiling.parse().unwrap()),
            "{variant} {profile} is documented as {size} bytes, and its ceiling is {ceiling}. {ADVICE}"
        );
    }
}

#[test]
fn the_rounded_sizes_follow_from_the_manual() {
    let (sizes, routes) = (documented_sizes(), Table::find(README, "Route"));
    for route in routes.labels() {
        let variant = if route.starts_with("make dist") { "x86_64" } else { "plain" };
        for profile in &routes.headings[1..] {
            let size = sizes[&(variant.to_owned(), profile.clone())];
            assert_eq!(routes.figure(route, profile), (size + 500) / 1000, "{variant} {profile}. {ADVICE}");
        }
    }
}

#[test]
fn the_growth_beside_busybox_follows_from_the_sizes() {
    let builds = Table::find(README, "Build");
    for profile in builds.labels().filter(|&profile| profile != "test") {
        let editing = if profile.contains("editor") { ", with line editing" } else { "" };
        let growth =
            builds.figure(profile, "Size") - reference(&format!("ash and test within busybox{editing}"));
        assert_eq!(builds.figure(profile, "Growth"), growth, "{profile}. {ADVICE}");
    }
}

#[test]
fn the_saving_over_bash_follows_from_the_sizes() {
    let shells = Table::find(README, "Shell");
    let [theirs, ours, saving] = ["Debian", "bash-script", "Saving"].map(|row| shells.figure(row, "Bytes"));
    assert_eq!(theirs, reference("Debian 12's bash") + reference("Debian 12's libtinfo"), "{ADVICE}");
    assert_eq!(saving, theirs - ours, "{ADVICE}");
}
