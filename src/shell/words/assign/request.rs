//! Declaring a variable with attributes, as `declare` and its kin do.

use crate::memory::vector::Bytes;
use crate::profile::{Arrays, Bash};
use crate::rules::Rule;
use crate::shell::process::wording::{fail_bad_name, fail_bad_reference};
use crate::shell::state::options::Opt;
use crate::shell::state::variables::{Attributes, Binding, Shape, Table, Value};
use crate::shell::words::assign::{Reference, Selection};
use crate::shell::{Flow, Shell};
use crate::syntax::tree::Update;
use crate::text::names::{Symbol, is_name, name_length};
use crate::text::{split_once, up_to};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// Whichever variable the name now stands for.
    Visible,
    Local,
    Global,
}

pub struct Declaration {
    pub added: Attributes,
    pub removed: Attributes,
    pub shape: Option<Shape>,
    pub scope: Scope,
    /// Whether an operand may be `name[subscript]=value`.
    pub takes_elements: bool,
    /// A new local variable starts as a copy of the one that it hides.
    pub inherits: bool,
    /// `+a` or `+A`, which no array can obey.
    pub removes_shape: bool,
}

/// The name with any subscript, and what is assigned to it.
fn split_assignment(operand: &[u8]) -> (&[u8], Update, Option<&[u8]>) {
    let (mut open_brackets, mut first_split) = (0usize, None);
    for end in name_length(operand)..operand.len() {
        let split = match operand.split_at(end) {
            (name, [b'=', value @ ..]) => Some((name, Update::Replace, Some(value))),
            (name, [b'+', b'=', value @ ..]) => Some((name, Update::Append, Some(value))),
            _ => None,
        };
        match (split, operand[end]) {
            (Some(split), _) if open_brackets == 0 => return split,
            // A key may hold a bracket that nothing closes.
            (Some(split), _) if split.0.ends_with(b"]") => first_split = first_split.or(Some(split)),
            (_, b'[') => open_brackets += 1,
            (_, b']') => open_brackets = open_brackets.saturating_sub(1),
            _ => {}
        }
    }
    first_split.unwrap_or((operand, Update::Replace, None))
}

impl Shell {
    pub fn declare_one(&mut self, declaration: &Declaration, operand: &[u8]) -> Flow {
        let (target, update, value) = split_assignment(operand);
        let name = if declaration.takes_elements { up_to(target, b'[') } else { target };
        if !is_name(name) {
            return Err(fail_bad_name(self, operand));
        }
        let mut symbol = self.variables.intern(name);
        if declaration.scope == Scope::Local {
            if declaration.added.has_any(Attributes::REFERENCE) && value == Some(name) {
                // Without a local variable, the name goes on meaning what the caller meant by it.
                self.warn(name, "warning: circular name reference");
                return Ok(());
            }
            let inherits = declaration.inherits || self.is_on(Opt::LOCALVAR_INHERIT);
            let outer = core::mem::replace(&mut self.context.options[Opt::LOCALVAR_INHERIT], inherits);
            let result = self.make_local(symbol);
            self.context.options[Opt::LOCALVAR_INHERIT] = outer;
            result?;
        }
        if !declaration.added.and(declaration.removed).has_any(Attributes::REFERENCE) {
            let behind = self.checked_behind(Reference { symbol, selection: Selection::Variable })?;
            if declaration.scope == Scope::Local && self.follows(Rule::LocalsTakeOver) {
                self.make_local(behind.symbol)?;
            }
            match (behind.selection, value) {
                (Selection::Variable, _) => symbol = behind.symbol,
                (_, Some(_)) => {}
                (_, None) if declaration.takes_elements => symbol = behind.symbol,
                (_, None) => {
                    self.warn(name, "refers to an element, which has no attributes");
                    return Ok(());
                }
            }
        }
        // What is exported or made read-only outlasts the command that it was assigned for. The exception is `export`
        // or `readonly` within an `eval` or a `.` that is outside any function.
        if self.follows(Rule::LocalsTakeOver)
            && declaration.added.has_any(Attributes::EXPORTED.and(Attributes::READ_ONLY))
            && self.variables.get(symbol).binding() == Binding::TEMPORARY
            && declaration.scope != Scope::Global
            && (declaration.takes_elements
                || self.variables.owner_of(symbol).is_none_or(|owner| owner.binding != Binding::local(0)))
        {
            let process = self.process()?;
            self.variables.outlast_command(process, symbol);
        }
        let is_hidden =
            declaration.scope == Scope::Global && self.variables.get(symbol).binding() != Binding::GLOBAL;
        let swapped_in = if is_hidden { Some(self.process()?) } else { None };
        if let Some(process) = swapped_in {
            self.variables.swap_with_global(process, symbol);
        }
        let result = self.apply_declaration(
            declaration,
            symbol,
            Some(target).filter(|_| target != name),
            update,
            value,
        );
        if let Some(process) = swapped_in {
            self.variables.swap_with_global(process, symbol);
        }
        result
    }

    fn apply_declaration(
        &mut self,
        declaration: &Declaration,
        symbol: Symbol,
        element: Option<&[u8]>,
        update: Update,
        value: Option<&[u8]>,
    ) -> Flow {
        // A computed variable is exported or frozen with the value that it has now.
        if value.is_none() {
            self.refresh(symbol);
        }
        let (variable, name) = (self.variables.get(symbol), self.variables.copy_name(symbol));
        let is_reference = declaration.added.has_any(Attributes::REFERENCE);
        let becomes_reference = is_reference && !variable.is(Attributes::REFERENCE);
        if variable.is(Attributes::READ_ONLY)
            && (value.is_some() || declaration.removed.has_any(Attributes::READ_ONLY) || becomes_reference)
        {
            return Err(self.fail_variable(symbol, crate::arith::Error::ReadOnly));
        }
        let (was_set, old_shape) = (variable.is_set(), variable.shape());
        if declaration.removes_shape && old_shape.is_some() {
            return Err(self.fail(&name, "cannot destroy array variables in this way"));
        }
        // `readonly -a` and `export -a` only say how to read a value.
        let wanted_shape = declaration.shape.filter(|_| declaration.takes_elements || value.is_some());
        let shape = wanted_shape.or(old_shape).or(element.map(|_| Shape::Indexed));
        if old_shape.is_some() && shape != old_shape {
            return Err(self.fail(
                &name,
                if old_shape == Some(Shape::Indexed) {
                    "cannot convert indexed to associative array"
                } else {
                    "cannot convert associative to indexed array"
                },
            ));
        }
        if is_reference && let Some(referred) = value.or(self.variables.value(symbol)).map(Bytes::of) {
            let (start, subscript) = split_once(&referred, b'[');
            if value == Some(&name[..]) {
                return Err(self.fail_variable(symbol, crate::arith::Error::Circular));
            }
            if shape.is_some() || !is_name(start) || subscript.is_some_and(|rest| !rest.ends_with(b"]")) {
                return Err(fail_bad_reference(self, &referred));
            }
        }
        match (shape.filter(|_| old_shape.is_none()), Arrays::BUILT.zip(Bash::BUILT)) {
            (Some(Shape::Indexed), Some((arrays, _))) => {
                _ = self.variables.start_array(arrays, symbol, Update::Append)
            }
            (Some(Shape::Associative), Some((_, bash))) => {
                let mut table = Table::default();
                if let Some(scalar) = self.variables.value(symbol) {
                    table.entry(b"0").append(scalar);
                }
                self.variables.set_computed(symbol, Value::Table(bash, table));
            }
            _ => {}
        }
        let replaced_cases =
            if declaration.added.has_any(Attributes::CASES) { Attributes::CASES } else { Attributes::NONE };
        self.variables.remove_attributes(symbol, declaration.removed.and(replaced_cases));
        if is_reference {
            self.variables.remove_attributes(symbol, Attributes::INTEGER.and(Attributes::CASES));
        } else if shape.is_some() {
            self.variables.remove_attributes(symbol, Attributes::REFERENCE);
        }
        if was_set && replaced_cases != Attributes::NONE {
            self.variables.add_attributes(symbol, Attributes::UNCONVERTED);
        }
        let is_only_declared =
            if was_set || value.is_some() { Attributes::NONE } else { Attributes::ONLY_DECLARED };
        self.variables
            .add_attributes(symbol, declaration.added.except(Attributes::READ_ONLY).and(is_only_declared));
        match value {
            Some(value) if is_reference => {
                self.variables.remove_attributes(symbol, Attributes::ONLY_DECLARED);
                self.variables.set_computed(symbol, Value::Scalar(Bytes::of(value)));
            }
            Some(text @ [b'(', .., b')'])
                if wanted_shape.is_some()
                    || declaration.takes_elements && shape.is_some() && element.is_none() =>
            {
                self.assign_quoted_array(symbol, update, text)?
            }
            Some(value) => {
                let index =
                    element.map(|element| self.valid_target(element)).transpose()?.and_then(Reference::index);
                self.assign(symbol, index, update, value)?;
            }
            None => {}
        }
        self.variables.add_attributes(symbol, declaration.added);
        Ok(())
    }
}
