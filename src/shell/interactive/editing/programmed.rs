//! Finding what `complete` says of the command at the cursor, and running it so that nothing else changes.

use crate::edit::{Answer, Goal, Offer, Role, Site, names_variable_or_user, unquoted};
use crate::memory::vector::{Bytes, Vector};
use crate::shell::state::options::Opt;
use crate::shell::state::prompt_settings::{
    CompletionOptions, DEFAULT_COMMAND, EMPTY_COMMAND, INITIAL_WORD, Question, Tab,
};
use crate::shell::words::assign::literal;
use crate::shell::words::expand::Hidden;
use crate::shell::{Cause, Flow, Shell};
use crate::syntax::tree::Update;
use crate::sys::OwnProcess;
use crate::text::base_name;

/// How often functions may ask for another try, so that two cannot load each other for ever.
const MOST_TRIES: usize = 32;

impl Shell {
    /// `None` if Tab is not to obey `complete`.
    pub(super) fn completion_breaks(&self) -> Option<Bytes> {
        if !self.is_on(Opt::PROGCOMP) || !self.prompting.has_completions() {
            return None;
        }
        let mut breaks = Bytes::of(b" \t\n");
        for &byte in self.variables.value_of(b"COMP_WORDBREAKS").unwrap_or(b"@><=;|&(:") {
            if byte != b'@' || self.is_on(Opt::HOSTCOMPLETE) {
                breaks.push(byte);
            }
        }
        Some(breaks)
    }

    /// Its commands are no jobs: they stay in the shell's group, where Ctrl-C reaches them and the shell alike.
    pub(super) fn answer_tab(&mut self, process: OwnProcess, site: &Site, goal: Goal) -> Answer {
        let (outer, pipe_statuses) = (self.context, self.variables.pipe_statuses().clone());
        let last_field = Bytes::of(self.variables.value_of(b"_").unwrap_or_default());
        self.jobs.change(process).set_controlling(false);
        // A failure must not end the shell under `set -e`.
        self.context.is_tested = true;
        let answer = ask(self, process, site, goal).and_then(|answer| self.handle_signals().map(|()| answer));
        let controls_jobs = self.control.was_asked;
        self.jobs.change(process).set_controlling(controls_jobs);
        self.prompting.change(process).set_tab(None);
        if answer.is_err() && self.context.cause == Cause::Exit {
            return Answer::Exit;
        }
        let (options, hooks) = (self.context.options, self.context.hooks);
        self.context = outer;
        self.context.options = options;
        self.context.hooks = hooks;
        *self.variables.pipe_statuses() = pipe_statuses;
        self.note_last_field(&[&last_field]);
        answer.unwrap_or(Answer::Abandoned)
    }
}

fn ask(shell: &mut Shell, process: OwnProcess, site: &Site, goal: Goal) -> Flow<Answer> {
    let names: &[&[u8]] = match site.role {
        Role::Assignment => return Ok(Answer::Unprogrammed),
        Role::EmptyLine => &[EMPTY_COMMAND, INITIAL_WORD],
        Role::Name => &[INITIAL_WORD],
        Role::Argument => &[site.name, base_name(site.name), DEFAULT_COMMAND],
    };
    let mut words = Bytes::new();
    if site.role != Role::EmptyLine {
        site.words.iter().for_each(|word| literal::push_element(&mut words, Update::Replace, word));
    }
    literal::finish(&mut words);
    let mut question = Question {
        command: site.name,
        word: site.word,
        previous: site.words.get(site.current.saturating_sub(1)).copied().unwrap_or_default(),
        line: site.command,
        words: &words,
        numbers: [
            shell.variables.locale_encoding().count(site.typed) as i64,
            if goal == Goal::List { b'?' } else { b'\t' }.into(),
            b'\t'.into(),
            if site.role == Role::EmptyLine { -1 } else { site.current as i64 },
        ],
    };
    let mut tried = None;
    for _ in 0..MOST_TRIES {
        let Some((name, completion)) =
            names.iter().find_map(|&name| Some((name, shell.prompting.completion(name)?)))
        else {
            break;
        };
        if tried.as_deref() == Some(&completion.arguments[..]) {
            break;
        }
        if site.role != Role::Argument {
            question.command = name;
        }
        let has_quotes = unquoted(site.typed).len() < site.typed.len();
        let tab = Tab {
            command: Bytes::of(question.command),
            options: completion.options,
            word: Bytes::of(site.word),
            has_quotes,
            wants_folders: false,
        };
        shell.prompting.change(process).set_tab(Some(tab));
        if let Some(words) = shell.generate_for_tab(&completion, &question)? {
            return conclude(shell, site, words);
        }
        tried = Some(completion.arguments);
    }
    Ok(Answer::Unprogrammed)
}

/// Falls back as the options say, now that `compopt` has had its chance to change them.
fn conclude(shell: &mut Shell, site: &Site, mut words: Vector<Bytes>) -> Flow<Answer> {
    let mut are_paths = false;
    if words.is_empty() && shell.prompting.tab_options().has(CompletionOptions::BASHDEFAULT) {
        if site.role != Role::Argument || names_variable_or_user(site.word) {
            return Ok(Answer::Unprogrammed);
        }
        if shell.pattern_rules().has_wildcards(site.word) {
            words = shell.pathnames(site.word, Hidden::ByOption)?;
            // Several paths need not start alike, and would cost the pattern.
            words.truncate(usize::from(words.len() == 1));
            are_paths = true;
        }
    }
    if words.is_empty() && shell.prompting.tab_options().has(CompletionOptions::DEFAULT) {
        words = shell.paths_for_tab(site.word)?;
    }
    let options = shell.prompting.tab_options();
    Ok(Answer::Offer(Offer {
        words,
        are_paths: are_paths || options.has(CompletionOptions::FILENAMES),
        follows_links: shell.prompting.tab().is_some_and(|tab| tab.wants_folders),
        quotes_paths: !options.has(CompletionOptions::NOQUOTE),
        sorts: !options.has(CompletionOptions::NOSORT),
        adds_blank: !options.has(CompletionOptions::NOSPACE),
    }))
}
