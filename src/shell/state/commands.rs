//! What each name means as the first word of a command.

use crate::memory::vector::{Bytes, Vector};
use crate::profile::Bash;
use crate::shell::state::variables::Attributes;
use crate::syntax::tree::Line;
use crate::syntax::{Body, Function};
use crate::text::names::{Pin, Symbol};
use alloc::boxed::Box;
use alloc::rc::Rc;

/// A function, with its name and the file that it came from.
pub struct Definition {
    name: Option<Pin>,
    function: Function,
    origin: Pin,
    line: Option<(Bash, Line)>,
    body_line: Option<(Bash, Line)>,
}

impl Definition {
    pub fn line(&self) -> Line {
        self.line.map_or(Line(0), |(_, line)| line)
    }

    /// The line that traps see as a call begins or ends.
    pub fn body_line(&self) -> Line {
        self.body_line.map_or(Line(0), |(_, line)| line)
    }

    pub fn name(&self) -> &[u8] {
        self.name.as_ref().map_or(b"", |name| name)
    }

    #[inline(always)]
    pub fn function(&self) -> &Function {
        &self.function
    }

    #[inline(always)]
    pub fn origin(&self) -> &Pin {
        &self.origin
    }
}

#[derive(Default)]
struct Entry {
    function: Option<Rc<Definition>>,
    /// Those of the function.
    attributes: Option<(Bash, Attributes)>,
    alias: Option<Bytes>,
    /// Where the program was found, or empty.
    location: Bytes,
    path_generation: u32,
    /// How often the location has been used.
    hits: Option<(Bash, u32)>,
    /// `enable -n` has hidden the built-in.
    disabled: Option<Bash>,
}

#[derive(Default)]
pub struct Commands {
    /// By symbol.
    entries: Vector<Option<Box<Entry>>>,
    has_aliases: bool,
}

impl Commands {
    #[inline(always)]
    fn get(&self, symbol: Symbol) -> Option<&Entry> {
        self.entries.get(symbol.index())?.as_deref()
    }

    fn entry(&mut self, symbol: Symbol) -> &mut Entry {
        while self.entries.len() <= symbol.index() {
            self.entries.push(None);
        }
        self.entries[symbol.index()].get_or_insert_default()
    }

    #[inline(always)]
    pub fn function(&self, symbol: Symbol) -> Option<&Rc<Definition>> {
        self.get(symbol)?.function.as_ref()
    }

    pub fn has_function(&self, symbol: Symbol) -> bool {
        self.function(symbol).is_some()
    }

    /// The function, to be kept while commands run that may replace it.
    pub fn held_function(&self, symbol: Symbol) -> Option<Rc<Definition>> {
        self.function(symbol).cloned()
    }

    pub fn define(&mut self, symbol: Symbol, name: Option<Pin>, body: &Body, origin: Pin, line: Line) {
        let line = Bash::BUILT.map(|bash| (bash, line));
        self.entry(symbol).function = Some(Rc::new(Definition {
            name,
            function: Function::new(body),
            origin,
            line,
            body_line: body.line,
        }));
    }

    pub fn attributes(&self, symbol: Symbol) -> Attributes {
        self.get(symbol)
            .and_then(|entry| entry.attributes)
            .map_or(Attributes::NONE, |(_, attributes)| attributes)
    }

    pub fn set_attributes(&mut self, symbol: Symbol, attributes: Attributes) {
        self.entry(symbol).attributes = Bash::BUILT.map(|bash| (bash, attributes));
    }

    pub fn undefine(&mut self, symbol: Symbol) {
        let entry = self.entry(symbol);
        entry.function = None;
        entry.attributes = None;
    }

    /// False if there has never been one.
    #[inline(always)]
    pub fn has_aliases(&self) -> bool {
        self.has_aliases
    }

    pub fn alias(&self, symbol: Symbol) -> Option<&[u8]> {
        self.get(symbol)?.alias.as_deref()
    }

    /// Returns whether there was an alias before.
    pub fn set_alias(&mut self, symbol: Symbol, value: Option<Bytes>) -> bool {
        self.has_aliases = true;
        core::mem::replace(&mut self.entry(symbol).alias, value).is_some()
    }

    pub fn remove_aliases(&mut self) {
        for entry in self.entries.iter_mut().flatten() {
            entry.alias = None;
        }
    }

    pub fn location(&self, symbol: Symbol, path_generation: u32) -> Option<&[u8]> {
        let entry = self.get(symbol)?;
        (entry.path_generation == path_generation && !entry.location.is_empty()).then_some(&entry.location)
    }

    /// An empty location forgets it.
    pub fn remember(&mut self, symbol: Symbol, location: &[u8], path_generation: u32) {
        let entry = self.entry(symbol);
        entry.location = Bytes::of(location);
        entry.path_generation = path_generation;
        entry.hits = None;
    }

    pub fn hits(&self, symbol: Symbol) -> u32 {
        self.get(symbol).and_then(|entry| entry.hits).map_or(0, |(_, hits)| hits)
    }

    pub fn count_hit(&mut self, symbol: Symbol) {
        let hits = self.hits(symbol).saturating_add(1);
        self.entry(symbol).hits = Bash::BUILT.map(|bash| (bash, hits));
    }

    pub fn is_disabled(&self, symbol: Symbol) -> bool {
        self.get(symbol).is_some_and(|entry| entry.disabled.is_some())
    }

    pub fn set_disabled(&mut self, symbol: Symbol, is_disabled: bool) {
        self.entry(symbol).disabled = Bash::BUILT.filter(|_| is_disabled);
    }

    /// Gives up a name, unless it stands for something that could not be found again.
    pub fn release(&mut self, symbol: Symbol) -> bool {
        let Some(entry) = self.entries.get_mut(symbol.index()) else { return true };
        entry.take_if(|entry| {
            entry.function.is_none()
                && entry.alias.is_none()
                && entry.location.is_empty()
                && entry.disabled.is_none()
        });
        entry.is_none()
    }
}
