//! Looking in a tree for the programs that its scripts call.

use super::calls::is_mounted_later;
use super::command_line::CommandLine;
use super::findings::{Call, Manner};
use super::root::{Root, SearchPath, Unresolved, folder_of};
use super::survey::Examined;
use super::{Text, last_name};
use crate::shell::tables::is_builtin;
use crate::syntax::tree::Line;
use crate::text::index_in;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

/// Where `busybox --install` puts its links.
const APPLET_FOLDERS: &str = "/bin /sbin /usr/bin /usr/sbin";

/// The most pressing first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    Missing,
    /// It is missing, and the script does without.
    Optional,
    /// It is missing, and the command line says so.
    Ignored,
    Present,
    /// It is asked of busybox, which the checker cannot see into.
    Applet,
}

impl State {
    pub fn name(self) -> &'static str {
        match self {
            Self::Missing => "missing",
            Self::Optional => "optional",
            Self::Ignored => "ignored",
            Self::Present => "present",
            Self::Applet => "applet",
        }
    }
}

pub struct Use {
    pub path: Text,
    pub line: Line,
    pub state: State,
    pub is_interpreter: bool,
}

/// By name, the first use of each kind in each file.
#[derive(Default)]
pub struct Programs(pub BTreeMap<Text, Vec<Use>>);

/// The state of a program, given its uses.
pub fn state_of(uses: &[Use]) -> State {
    uses.iter().map(|each| each.state).min().unwrap_or(State::Present)
}

/// Whether `busybox --install` may have supplied it.
fn may_be_applet(call: &Call) -> bool {
    call.manner != Manner::Interpreter
        && (!call.name.contains(&b'/') || index_in(APPLET_FOLDERS, folder_of(&call.name)).is_some())
}

/// What a script can count on beyond its own text.
#[derive(Default)]
struct Surroundings<'s> {
    definitions: BTreeSet<&'s [u8]>,
    path: SearchPath,
}

impl<'s> Surroundings<'s> {
    fn of(root: &Root, scripts: impl Iterator<Item = &'s Examined>) -> Self {
        let mut all = Self::default();
        for script in scripts {
            all.definitions.extend(script.findings.definitions.iter().map(Vec::as_slice));
            all.path.extend(root, &script.findings.folders);
        }
        all
    }

    fn has_program(&self, root: &Root, own: &SearchPath, name: &[u8]) -> bool {
        if name.contains(&b'/') {
            return root.has_program(name) || is_mounted_later(name);
        }
        self.path.has_program(root, name) || own.has_program(root, name)
    }

    /// Whether it is only a function of some library, while the script is not seen to read any.
    fn is_out_of_reach(&self, root: &Root, script: &Examined, own: &SearchPath, call: &Call) -> bool {
        call.manner == Manner::Command
            && !script.shares_its_shell()
            && self.definitions.contains(&call.name[..])
            && !script.findings.definitions.contains(&call.name)
            && !self.has_program(root, own, &call.name)
    }

    /// `None` if the call is of no program.
    fn judge(
        &self,
        root: &Root,
        script: &Examined,
        own: &SearchPath,
        is_for_bash: bool,
        call: &Call,
    ) -> Option<State> {
        let is_defined =
            |name: &[u8]| self.definitions.contains(name) || script.findings.definitions.contains(name);
        let is_absent = |name: &Text| match name[..] {
            [b'/', ..] => {
                root.resolve(name) == Err(Unresolved::Missing) && !self.has_program(root, own, name)
            }
            _ => !is_defined(name) && !is_builtin(name, is_for_bash) && !self.has_program(root, own, name),
        };
        let is_spared_by = |checked: &Text| last_name(checked) == last_name(&call.name) || is_absent(checked);
        match call.manner {
            Manner::Command if is_defined(&call.name) => None,
            Manner::Command | Manner::NoFunction if is_builtin(&call.name, is_for_bash) => None,
            Manner::Applet => Some(State::Applet),
            _ if self.has_program(root, own, &call.name) => Some(State::Present),
            _ if call.is_guarded || script.is_for_prompt || call.checked.iter().any(is_spared_by) => {
                Some(State::Optional)
            }
            _ => Some(State::Missing),
        }
    }
}

impl Programs {
    pub fn look_up(
        &mut self,
        root: &Root,
        command_line: &CommandLine,
        scripts: &mut [Examined],
        interpreters: &[Examined],
    ) {
        // Any script may read a library, and so a library may use what any script defines.
        let is_shared = |script: &&Examined| script.is_library && !script.is_for_prompt;
        let (mut for_scripts, mut for_libraries) = (
            Surroundings::of(root, scripts.iter().filter(is_shared)),
            Surroundings::of(root, scripts.iter()),
        );
        // Everything inherits the `PATH` of the first process, and under `--entry` it may be that of any caller.
        let has_entries = !command_line.entries.is_empty();
        let inherited = scripts
            .iter()
            .filter(|script| has_entries || matches!(&script.path[..], b"/init" | b"/etc/preinit"));
        let has_applets = inherited.clone().any(|script| script.findings.installs_applets);
        for_scripts.path.extend(root, inherited.flat_map(|script| &script.findings.folders));
        for surroundings in [&mut for_scripts, &mut for_libraries] {
            surroundings.path.extend(root, command_line.search_folders());
        }
        let mut unconfirmed = Vec::new();
        for (index, script) in interpreters.iter().chain(&*scripts).enumerate() {
            let surroundings = if script.is_library { &for_libraries } else { &for_scripts };
            let is_for_bash = script.findings.needs_bash();
            let mut own = SearchPath::default();
            own.extend(root, &script.findings.folders);
            let mut first_uses = BTreeMap::new();
            for (call, line) in &script.findings.calls {
                let mut state = surroundings.judge(root, script, &own, is_for_bash, call);
                let is_applet = state == Some(State::Missing)
                    && (has_applets || script.findings.installs_applets)
                    && may_be_applet(call);
                if is_applet {
                    state = Some(State::Applet);
                }
                if is_applet
                    || surroundings.is_out_of_reach(root, script, &own, call)
                        && !is_builtin(&call.name, is_for_bash)
                {
                    unconfirmed.push((index - interpreters.len(), call.unseen(*line)));
                }
                if let Some(state) = state {
                    let first = first_uses
                        .entry((&call.name, state, call.manner == Manner::Interpreter))
                        .or_insert(line.0);
                    *first = line.0.min(*first);
                }
            }
            for ((name, state, is_interpreter), line) in first_uses {
                let path = root.on_host(&script.path);
                self.0.entry(name.clone()).or_default().push(Use {
                    path,
                    line: Line(line),
                    state,
                    is_interpreter,
                });
            }
        }
        for (index, unseen) in unconfirmed {
            scripts[index].findings.unseen.push(unseen);
        }
        scripts.iter_mut().for_each(|script| script.findings.tidy());
    }

    pub fn any_missing(&self) -> bool {
        self.0.values().any(|uses| state_of(uses) == State::Missing)
    }
}
