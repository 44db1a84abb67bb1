//! Name references, keys, and the attributes that change what is assigned.

use crate::arith::{self, Error};
use crate::memory::vector::Bytes;
use crate::shell::state::variables::{Attributes, LONGEST_CHAIN};
use crate::shell::words::assign::{Reference, Selection, literal};
use crate::shell::{Flow, Shell};
use crate::syntax::tree::{CaseChange, Update};
use crate::text::names::Symbol;
use crate::text::number::Digits;

/// The attributes with which an assignment is more than storing the value.
pub const NEEDS_CARE: Attributes = Attributes::INTEGER
    .and(Attributes::CASES)
    .and(Attributes::REFERENCE)
    .and(Attributes::COMPUTED)
    .and(Attributes::ONLY_DECLARED);

impl Shell {
    /// What a variable or element stands for once name references are followed.
    #[inline(always)]
    pub fn behind(&mut self, reference: Reference) -> Result<Reference, Error> {
        if self.variables.is_reference(reference.symbol) {
            self.follow_references(reference)
        } else {
            Ok(reference)
        }
    }

    #[inline]
    pub fn checked_behind(&mut self, reference: Reference) -> Flow<Reference> {
        self.behind(reference).map_err(|error| self.fail_variable(reference.symbol, error))
    }

    #[inline(always)]
    pub fn element_behind(
        &mut self,
        symbol: Symbol,
        index: Option<i64>,
    ) -> Result<(Symbol, Option<i64>), Error> {
        if self.variables.is_reference(symbol) {
            self.follow_to_element(symbol, index)
        } else {
            Ok((symbol, index))
        }
    }

    fn follow_to_element(
        &mut self,
        symbol: Symbol,
        index: Option<i64>,
    ) -> Result<(Symbol, Option<i64>), Error> {
        match self.follow_references(Reference {
            symbol,
            selection: index.map_or(Selection::Variable, Selection::Element),
        })? {
            Reference { selection: Selection::All, .. } => Err(Error::BadSubscript),
            behind => Ok((behind.symbol, behind.index())),
        }
    }

    /// A reference without a value stands for itself.
    fn follow_references(&mut self, mut reference: Reference) -> Result<Reference, Error> {
        for _ in 0..LONGEST_CHAIN {
            if !self.variables.is_reference(reference.symbol) {
                return Ok(reference);
            }
            let Some(name @ [_, ..]) = self.variables.value(reference.symbol) else { return Ok(reference) };
            let next = self.reference(&Bytes::of(name)).ok_or(Error::BadSubscript)??;
            reference = match (next.selection, reference.selection) {
                (_, Selection::Variable) => next,
                (Selection::Variable, selection) => Reference { selection, ..next },
                _ => return Err(Error::BadSubscript),
            };
        }
        Err(Error::Circular)
    }

    pub fn assign_with_care(
        &mut self,
        symbol: Symbol,
        index: Option<i64>,
        mut update: Update,
        given: &[u8],
    ) -> Result<(), Error> {
        let (symbol, index) = self.element_behind(symbol, index)?;
        self.variables.remove_attributes(symbol, Attributes::ONLY_DECLARED);
        let (mut digits, mut changed);
        let (variable, mut value) = (self.variables.get(symbol), given);
        if variable.is(Attributes::COMPUTED)
            && !variable.is(Attributes::READ_ONLY)
            && self.takes_assignment(symbol, index, value)
        {
            return Ok(());
        }
        let variable = self.variables.get(symbol);
        if literal::is_literal(value) {
            // Each of its elements comes back here.
        } else if variable.is(Attributes::INTEGER) {
            let before = Bytes::of(if update == Update::Append {
                self.variables.element(symbol, index).unwrap_or_default()
            } else {
                b""
            });
            let sum = arith::evaluate_text(&before, self.lend())?
                .wrapping_add(arith::evaluate_text(value, self.lend())?);
            digits = Digits::default();
            value = digits.format(sum);
            update = Update::Replace;
        } else if variable.is(Attributes::CASES) {
            let change =
                if variable.is(Attributes::UPPER_CASE) { CaseChange::Upper } else { CaseChange::Lower };
            let capitalizes = variable.is(Attributes::CAPITALIZED);
            let mut text = Bytes::new();
            // What the variable held before it got the attribute changes too.
            if (capitalizes || variable.is(Attributes::UNCONVERTED)) && update == Update::Append {
                text.append(self.variables.element(symbol, index).unwrap_or_default());
                update = Update::Replace;
            }
            if variable.shape().is_none() {
                self.variables.remove_attributes(symbol, Attributes::UNCONVERTED);
            }
            text.append(value);
            changed = self.change_case(&text, change, true, b"");
            if capitalizes {
                changed = self.change_case(&changed, CaseChange::Upper, false, b"");
            }
            value = &changed;
        }
        self.store(symbol, index, update, value)
    }
}
