//! Lists, pipelines and groups, and what parts their commands.

use super::{Printer, Setting};
use crate::memory::arena::List;
use crate::syntax::tree::{Command, Kind, Step, When};

fn is_background(command: &Command) -> bool {
    matches!(command.kind, Kind::Background(..))
}

impl<'p> Printer<'p> {
    pub(super) fn steps(&mut self, steps: List<'p, Step<'p>>) {
        let mut previous: Option<&Step> = None;
        for (index, step) in steps.into_iter().enumerate() {
            match (previous, step.when) {
                (None, _) => {}
                (_, When::IfTrue) => self.operator(b" && "),
                (_, When::IfFalse) => self.operator(b" || "),
                (Some(previous), When::Always) if is_background(previous.command) => {
                    self.operator(b"");
                    self.put(b" ");
                }
                (Some(previous), When::Always) => self.separator(previous.command, step.command, index == 1),
            }
            self.command(step.command);
            previous = Some(step);
        }
    }

    pub(super) fn pipeline(&mut self, stages: List<'p, Step<'p>>) {
        for (index, stage) in stages.into_iter().enumerate() {
            if index > 0 {
                self.operator(b" |");
                self.put(b" ");
            }
            self.command(stage.command);
        }
    }

    /// Here-documents come straight after the next operator.
    fn operator(&mut self, operator: &[u8]) {
        self.put(operator);
        if self.write_documents() {
            self.put(b" ");
        }
    }

    fn separator(&mut self, previous: &Command, next: &Command, is_first: bool) {
        let has_documents = self.write_documents();
        let is_compound = matches!(previous.kind, Kind::List(_) | Kind::Pipeline(_));
        let follows_document = self.follows_document;
        self.follows_document = has_documents && is_first && !is_compound;
        match self.setting {
            Setting::Function => {
                if !follows_document {
                    self.put(b";");
                }
                self.line(b"");
            }
            Setting::Substitution if next.line != previous.line => self.put(b"\n"),
            _ if self.out.ends_with(b"\n") => self.put(b" "),
            _ => self.put(b"; "),
        }
    }

    /// Ends `command`, which has just been printed, so that a reserved word can follow.
    pub(super) fn terminate(&mut self, command: &Command) {
        let last = match command.kind {
            Kind::List(steps) => steps.into_iter().skip(1).last().map_or(command, |step| step.command),
            _ => command,
        };
        self.write_documents();
        if !is_background(last) && !self.out.ends_with(b"\n") {
            self.put(b";");
        }
    }

    pub(super) fn group(&mut self, inner: &'p Command<'p>) {
        self.put(b"{ ");
        if self.setting == Setting::Function {
            self.block(inner);
            return self.line(b"}");
        }
        self.command(inner);
        self.terminate(inner);
        self.put(b" }");
    }
}
