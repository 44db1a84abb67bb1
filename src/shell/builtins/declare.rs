//! `declare` and `typeset`, `export`, `local` and `readonly`.

use crate::profile::{BASH, UNSUPPORTED};
use crate::rules::Rule;
use crate::shell::assign::request::{Request, Scope};
use crate::shell::builtin::Operands;
use crate::shell::quote::Quotes;
use crate::shell::variables::{Attributes, Binding, Shape};
use crate::shell::{Flow, Shell, Status};
use crate::syntax::tree::Update;
use crate::text::{split_once, take_word};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Utility {
    Declare,
    Export,
    Local,
    ReadOnly,
}

impl Utility {
    /// The attribute that its name stands for.
    fn implied(self) -> Attributes {
        match self {
            Self::Export => Attributes::EXPORTED,
            Self::ReadOnly => Attributes::READ_ONLY,
            Self::Declare | Self::Local => Attributes::NONE,
        }
    }
}

pub fn declare(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    with_all_options(shell, operands, Utility::Declare)
}

pub fn export(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    run(shell, operands, Utility::Export)
}

pub fn readonly(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    run(shell, operands, Utility::ReadOnly)
}

pub fn local(shell: &mut Shell, operands: Operands) -> Flow<Status> {
    if shell.frame.depth == 0 {
        return Err(shell.fail_with("not in a function"));
    }
    run(shell, operands, Utility::Local)
}

/// Whether the first operand has options that ash would refuse.
fn has_options_of_bash(operands: Operands) -> bool {
    let Some([b'-' | b'+', letters @ ..]) = operands.first() else { return false };
    !matches!(letters, [] | [b'-' | b'p' | b'a'])
}

fn run(shell: &mut Shell, mut operands: Operands, utility: Utility) -> Flow<Status> {
    if shell.follows(Rule::DeclarationsAreDeclare)
        || BASH && utility != Utility::Export && has_options_of_bash(operands)
    {
        return with_all_options(shell, operands, utility);
    }
    let (accepted, listed_as): (_, &[u8]) = match utility {
        Utility::Export => ("np", b"export "),
        Utility::ReadOnly => ("p", b"readonly "),
        // Any variable can hold an array, so bash's `-a` has nothing to add.
        Utility::Local | Utility::Declare => ("a", b""),
    };
    let (removes, attribute) = (shell.take_flags(&mut operands, accepted)?.has(b'n'), utility.implied());
    if operands.is_empty() {
        shell.list_variables(listed_as, &|_, variable| variable.is(attribute));
    }
    for operand in operands {
        if utility == Utility::Local && operand == b"-" {
            shell.make_options_local();
            continue;
        }
        let (name, update, value) = match split_once(operand, b'=') {
            ([name @ .., b'+'], value @ Some(_)) => (name, Update::Append, value),
            (name, value) => (name, Update::Replace, value),
        };
        let reference = shell.valid_reference(name)?;
        if utility == Utility::Local {
            shell.make_local(reference.symbol)?;
        }
        if let Some(value) = value {
            shell.assign(reference.symbol, reference.index(), update, value)?;
        }
        if removes {
            shell.variables.remove_attributes(reference.symbol, attribute);
        } else {
            shell.variables.add_attributes(reference.symbol, attribute);
        }
    }
    Ok(Status::SUCCESS)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Functions {
    Names,
    Bodies,
}

/// What the options of `declare` ask for.
struct Task {
    request: Request,
    prints: bool,
    functions: Option<Functions>,
}

impl Task {
    fn take(shell: &mut Shell, operands: &mut Operands, utility: Utility) -> Flow<Self> {
        let implied = utility.implied();
        let is_general = implied == Attributes::NONE;
        let scope = if is_general && shell.frame.depth > 0 { Scope::Local } else { Scope::Visible };
        let mut request = Request {
            added: implied,
            removed: Attributes::NONE,
            shape: None,
            scope,
            takes_elements: is_general,
        };
        let (mut prints, mut functions) = (false, None);
        while let [[sign @ (b'-' | b'+'), letters @ ..], rest @ ..] = *operands
            && !matches!((sign, letters), (_, []) | (b'-', [b'-']))
        {
            *operands = rest;
            for &letter in letters {
                match (letter, Attributes::with_letter(letter)) {
                    (b'n', _) if !is_general => {
                        (request.added, request.removed) =
                            (Attributes::NONE, implied.among(Attributes::EXPORTED))
                    }
                    (b'a' | b'A', _) if *sign == b'+' => {
                        return Err(shell.fail_with("an array cannot be made a scalar"));
                    }
                    (b'a', _) => request.shape = request.shape.or(Some(Shape::Indexed)),
                    (b'A', _) => request.shape = Some(Shape::Associative),
                    (b'f', _) => functions = functions.or(Some(Functions::Bodies)),
                    (b'F', _) => functions = Some(Functions::Names),
                    (b'g', _) => request.scope = Scope::Global,
                    (b'p', _) => prints = true,
                    (_, None) => return Err(shell.fail_usage(&[*sign, letter], "invalid option")),
                    (_, Some(attribute)) if *sign == b'+' => request.removed = request.removed.and(attribute),
                    (_, Some(attribute)) => request.added = request.added.and(attribute),
                }
            }
        }
        take_word(operands, "--");
        Ok(Self { request, prints, functions })
    }
}

fn with_all_options(shell: &mut Shell, mut operands: Operands, utility: Utility) -> Flow<Status> {
    let Task { request, prints, functions } = Task::take(shell, &mut operands, utility)?;
    if let Some(functions) = functions {
        return shell.show_functions(operands, functions, request.added);
    }
    if operands.is_empty() {
        shell.show_variables(&request, prints, utility == Utility::Local);
    }
    let mut status = Status::SUCCESS;
    for operand in operands {
        let result = if prints && utility.implied() == Attributes::NONE {
            shell.show_variable(operand)
        } else if operand == b"-" && request.scope == Scope::Local {
            shell.make_options_local();
            Ok(())
        } else {
            shell.declare_one(&request, operand)
        };
        if let Err(unwind) = result {
            status = shell.go_on_after(unwind)?;
        }
    }
    Ok(status)
}

impl Shell {
    /// Lists those that have the request's shape and any of its attributes.
    fn show_variables(&mut self, request: &Request, prints: bool, only_locals: bool) {
        let is_filtered = request.added != Attributes::NONE || request.shape.is_some() || only_locals;
        let own = Binding::local(self.frame.depth);
        self.print_variables(
            if is_filtered || prints { Quotes::Double } else { Quotes::Single },
            &|variable| {
                variable.is_declared()
                    && (!only_locals || variable.binding() == own)
                    && (request.added == Attributes::NONE || variable.is(request.added))
                    && (request.shape.is_none() || variable.shape() == request.shape)
            },
        );
    }

    fn show_variable(&mut self, name: &[u8]) -> Flow {
        let symbol = self.variables.intern(name);
        self.refresh(symbol);
        if !self.variables.get(symbol).is_declared() {
            return Err(self.fail(name, "not found"));
        }
        self.print_variable(symbol, Quotes::Double);
        Ok(())
    }

    fn show_functions(&mut self, names: Operands, functions: Functions, added: Attributes) -> Flow<Status> {
        if added.has_any(Attributes::EXPORTED) && !names.is_empty() {
            return Err(self.fail_usage(b"export -f", UNSUPPORTED));
        }
        if names.is_empty() && added == Attributes::NONE {
            for name in &self.function_names(b"") {
                self.show_function(name, functions, b"declare -f ");
            }
        }
        let mut status = Status::SUCCESS;
        for name in names {
            let symbol = self.variables.intern(name);
            if self.commands.function(symbol).is_none() {
                status = Status::FAILURE;
            } else if added != Attributes::NONE {
                self.process()?;
                self.commands.fix_function(symbol);
            } else {
                self.show_function(name, functions, b"");
            }
        }
        Ok(status)
    }

    fn show_function(&mut self, name: &[u8], functions: Functions, before_name: &[u8]) {
        if functions == Functions::Bodies {
            let symbol = self.variables.intern(name);
            return self.print_function(symbol);
        }
        self.print(before_name);
        self.print_line(name);
    }
}
