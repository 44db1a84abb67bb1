//! `declare` and `typeset`, and bash's forms of `local`, `export` and `readonly`.

use super::listing::is_declared;
use super::quote::Quotes;
use crate::memory::arena::Arena;
use crate::memory::vector::{Bytes, Vector};
use crate::profile::{Arrays, Bash};
use crate::shell::assign::{Reference, Selection};
use crate::shell::builtins::Operands;
use crate::shell::expand::Mode;
use crate::shell::variables::{Attributes, Table, Value};
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::{Kind, Traits, Tree, Update};
use crate::text::names::{Symbol, is_name, name_length};
use crate::text::{split_once, take_word};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Indexed,
    Associative,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    /// Whichever variable the name now stands for.
    Visible,
    Local,
    /// Like `Local`, and a listing shows no other.
    OnlyLocal,
    Global,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Functions {
    Names,
    Bodies,
}

struct Request {
    added: Attributes,
    removed: Attributes,
    shape: Option<Shape>,
    scope: Scope,
    takes_elements: bool,
    prints: bool,
    functions: Option<Functions>,
}

fn shape_of(value: &Value) -> Option<Shape> {
    match value {
        Value::Array(..) => Some(Shape::Indexed),
        Value::Table(..) => Some(Shape::Associative),
        _ => None,
    }
}

pub fn declare(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    run(shell, operands, Attributes::NONE, if shell.frame.depth > 0 { Scope::Local } else { Scope::Visible })
}

pub fn local(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    if shell.frame.depth == 0 {
        Err(shell.fail_with("not in a function"))
    } else {
        run(shell, operands, Attributes::NONE, Scope::OnlyLocal)
    }
}

pub fn export(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    run(shell, operands, Attributes::EXPORTED, Scope::Visible)
}

pub fn readonly(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    run(shell, operands, Attributes::READ_ONLY, Scope::Visible)
}

fn run(shell: &mut Shell, mut operands: Operands, implied: Attributes, scope: Scope) -> Flow<Status> {
    let is_local = scope == Scope::OnlyLocal;
    let scope = if is_local { Scope::Local } else { scope };
    let mut request = Request {
        added: implied,
        removed: Attributes::NONE,
        shape: None,
        scope,
        takes_elements: implied == Attributes::NONE,
        prints: false,
        functions: None,
    };
    while !take_word(&mut operands, "--")
        && let [[sign @ (b'-' | b'+'), letters @ ..], rest @ ..] = operands
        && !letters.is_empty()
    {
        operands = rest;
        for &letter in letters {
            match (letter, Attributes::with_letter(letter)) {
                (b'n', _) if implied != Attributes::NONE => {
                    (request.added, request.removed) = (Attributes::NONE, implied.among(Attributes::EXPORTED))
                }
                (b'a' | b'A', _) if *sign == b'+' => {
                    return Err(shell.fail_with("an array cannot be made a scalar"));
                }
                (b'a', _) => request.shape = request.shape.or(Some(Shape::Indexed)),
                (b'A', _) => request.shape = Some(Shape::Associative),
                (b'f', _) => request.functions = request.functions.or(Some(Functions::Bodies)),
                (b'F', _) => request.functions = Some(Functions::Names),
                (b'g', _) => request.scope = Scope::Global,
                (b'p', _) => request.prints = true,
                (_, Attributes::NONE) => return Err(shell.fail_usage(&[*sign, letter], "invalid option")),
                (_, attribute) if *sign == b'+' => request.removed = request.removed.and(attribute),
                (_, attribute) => request.added = request.added.and(attribute),
            }
        }
    }
    if let Some(functions) = request.functions {
        return shell.show_functions(operands, functions, request.added);
    }
    if operands.is_empty() {
        let (is_filtered, depth) =
            (request.added != Attributes::NONE || request.shape.is_some() || is_local, shell.frame.depth);
        shell.print_variables(
            if is_filtered || request.prints { Quotes::Double } else { Quotes::Single },
            &|variable| {
                is_declared(variable)
                    && (!is_local || variable.local_depth() == depth)
                    && (request.added == Attributes::NONE || variable.is(request.added))
                    && request.shape.is_none_or(|shape| shape_of(variable.value()) == Some(shape))
            },
        );
    }
    let mut status = Status::SUCCESS;
    for operand in operands {
        let result = if request.prints && implied == Attributes::NONE {
            shell.show_variable(operand)
        } else {
            shell.declare_one(&request, operand)
        };
        if let Err(unwind) = result {
            status = shell.go_on_after(unwind)?;
        }
    }
    Ok(status)
}

/// The name with any subscript, and what is assigned to it.
fn split_assignment(operand: &[u8]) -> (&[u8], Update, Option<&[u8]>) {
    let length = name_length(operand);
    for end in length..operand.len() {
        match operand.split_at(end) {
            (name, _) if end > length && !name.ends_with(b"]") => {}
            (name, [b'=', value @ ..]) => return (name, Update::Replace, Some(value)),
            (name, [b'+', b'=', value @ ..]) => return (name, Update::Append, Some(value)),
            _ => {}
        }
    }
    (operand, Update::Replace, None)
}

impl Shell {
    fn show_variable(&mut self, name: &[u8]) -> Flow {
        let symbol = self.variables.intern(name);
        self.refresh(symbol);
        if !is_declared(self.variables.get(symbol)) {
            return Err(self.fail(name, "not found"));
        }
        self.print_variable(symbol, Quotes::Double);
        Ok(())
    }

    fn show_functions(&mut self, names: Operands, functions: Functions, added: Attributes) -> Flow<Status> {
        if added.among(Attributes::EXPORTED) != Attributes::NONE && !names.is_empty() {
            return Err(self.fail_usage(b"export -f", super::UNSUPPORTED));
        }
        let (all, mut chosen, mut status) = (self.function_names(b""), Vector::new(), Status::SUCCESS);
        for name in names
            .iter()
            .copied()
            .chain(all.iter().map(|name| &name[..]).filter(|_| names.is_empty() && added == Attributes::NONE))
        {
            chosen.push(name);
        }
        for name in &chosen {
            let symbol = self.variables.intern(name);
            if self.commands.function(symbol).is_none() {
                status = Status::FAILURE;
            } else if added != Attributes::NONE {
                self.process()?;
                self.commands.fix_function(symbol);
            } else if functions == Functions::Bodies {
                self.print_function(symbol);
            } else {
                self.print(if names.is_empty() { b"declare -f " } else { b"" });
                self.print_line(name);
            }
        }
        Ok(status)
    }

    pub(super) fn function_names(&self, prefix: &[u8]) -> Vector<Bytes> {
        self.variables.sorted_names(&|symbol, _| {
            self.commands.function(symbol).is_some()
                && self.variables.names().text(symbol).starts_with(prefix)
        })
    }

    fn declare_one(&mut self, request: &Request, operand: &[u8]) -> Flow {
        if operand == b"-" && request.scope == Scope::Local {
            self.make_options_local();
            return Ok(());
        }
        let (target, update, value) = split_assignment(operand);
        let name = if request.takes_elements { split_once(target, b'[').0 } else { target };
        let mut symbol = self.valid_name(name)?;
        if request.scope == Scope::Local {
            self.make_local(symbol)?;
        }
        if request.added.and(request.removed).among(Attributes::REFERENCE) == Attributes::NONE {
            let behind = self.checked_behind(Reference { symbol, selection: Selection::Variable })?;
            symbol = if behind.selection == Selection::Variable { behind.symbol } else { symbol };
        }
        let is_hidden = request.scope == Scope::Global && self.variables.is_hiding(symbol);
        if is_hidden {
            self.process()?;
            self.variables.swap_with_global(symbol);
        }
        let result =
            self.apply_request(request, symbol, Some(target).filter(|_| target != name), update, value);
        if is_hidden {
            self.variables.swap_with_global(symbol);
        }
        result
    }

    fn apply_request(
        &mut self,
        request: &Request,
        symbol: Symbol,
        element: Option<&[u8]>,
        update: Update,
        value: Option<&[u8]>,
    ) -> Flow {
        const CASES: Attributes = Attributes::LOWER_CASE.and(Attributes::UPPER_CASE);
        let (variable, name) = (self.variables.get(symbol), Bytes::of(self.variables.names().text(symbol)));
        if variable.is(Attributes::READ_ONLY)
            && (value.is_some() || request.removed.among(Attributes::READ_ONLY) != Attributes::NONE)
        {
            return Err(self.fail_variable(symbol, crate::arith::Error::ReadOnly));
        }
        let (was_set, old_shape) = (variable.is_set(), shape_of(variable.value()));
        let shape = request.shape.or(old_shape).or(element.map(|_| Shape::Indexed));
        if old_shape.is_some() && shape != old_shape {
            return Err(self.fail(&name, "cannot change between an indexed and an associative array"));
        }
        let is_reference = request.added.among(Attributes::REFERENCE) != Attributes::NONE;
        if is_reference && let Some(referred) = value.or(self.variables.value(symbol)).map(Bytes::of) {
            let (start, subscript) = split_once(&referred, b'[');
            if *referred == *name {
                return Err(self.fail_variable(symbol, crate::arith::Error::Circular));
            }
            if shape.is_some() || !is_name(start) || subscript.is_some_and(|rest| !rest.ends_with(b"]")) {
                return Err(self.fail(&referred, "bad variable name"));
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
            if request.added.among(CASES) == Attributes::NONE { Attributes::NONE } else { CASES };
        self.variables.remove_attributes(symbol, request.removed.and(replaced_cases));
        let is_only_declared =
            if was_set || value.is_some() { Attributes::NONE } else { Attributes::ONLY_DECLARED };
        self.variables
            .add_attributes(symbol, request.added.except(Attributes::READ_ONLY).and(is_only_declared));
        match value {
            Some(value) if is_reference => {
                self.variables.remove_attributes(symbol, Attributes::ONLY_DECLARED);
                self.variables.set_computed(symbol, Value::Scalar(Bytes::of(value)));
            }
            Some(text @ [b'(', .., b')']) if shape.is_some() && element.is_none() => {
                self.assign_quoted_array(symbol, update, text)?
            }
            Some(value) => {
                let index = element
                    .map(|element| self.valid_reference(element))
                    .transpose()?
                    .and_then(Reference::index);
                self.assign(symbol, index, update, value)?;
            }
            None => {}
        }
        self.variables.add_attributes(symbol, request.added);
        Ok(())
    }

    /// `declare -a name='(…)'`, which is data and so may not run a command.
    fn assign_quoted_array(&mut self, symbol: Symbol, update: Update, text: &[u8]) -> Flow {
        let (tree, arena, mut source, mut command) = (Tree::new(), Arena::new(), Bytes::of(b"a="), None);
        source.append(text);
        self.parse_data(&source, &tree, &mut |parser| {
            parser.complete_command().map(|parsed| command = parsed)
        });
        if let Some(Kind::Simple(simple)) = command.map(|command| command.kind)
            && let Some(assignment) = simple.assignments.only().filter(|_| simple.words.is_empty())
            && !assignment.element.value.traits.has_any(Traits::RUNS)
        {
            let literal = self.expand(assignment.element.value, Mode::Assignment, &arena)?;
            return self.assign(symbol, None, update, literal);
        }
        Err(self.fail(text, "is no array, or would run a command"))
    }
}
