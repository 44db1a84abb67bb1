//! What must be so for the script to reach a place.

use super::Text;
use alloc::vec::Vec;

/// Older facts are dropped beyond this, which keeps the cost of a long list linear.
pub const MOST_FACTS: usize = 16;

#[derive(Clone, PartialEq, Eq)]
pub enum Fact {
    /// A program or a file exists.
    Exists(Text),
    /// A test of what the shell is or can do has passed, which may or may not be so here.
    Probed,
    /// The shell is another one, which is not so.
    OtherShell,
    /// The command is itself a probe: its failure is silenced and tested.
    Silenced,
}

/// The facts on one way through the script. `None` if that way has left by `exit` or its kin.
#[derive(Clone)]
pub struct Way(pub Option<Vec<Fact>>);

impl Way {
    pub const OPEN: Self = Self(Some(Vec::new()));
    pub const CLOSED: Self = Self(None);

    pub fn given(fact: Fact) -> Self {
        Self(Some(Vec::from([fact])))
    }

    pub fn facts(&self) -> &[Fact] {
        self.0.as_deref().unwrap_or_default()
    }

    pub fn is_never_taken(&self) -> bool {
        self.0.as_ref().is_none_or(|facts| facts.contains(&Fact::OtherShell))
    }

    /// This way, and on along `next`.
    pub fn then(&self, next: &Self) -> Self {
        let (Some(first), Some(second)) = (&self.0, &next.0) else { return Self::CLOSED };
        let mut facts = first.clone();
        facts.extend(second.iter().filter(|fact| !first.contains(fact)).cloned());
        while facts.len() > MOST_FACTS
            && let Some(oldest) = facts.iter().position(|fact| matches!(fact, Fact::Exists(_)))
        {
            facts.remove(oldest);
        }
        Self(Some(facts))
    }

    /// Where two ways meet. If each has its own check, as for one of two programs, the script has looked for both.
    pub fn or(&self, other: &Self) -> Self {
        if other.0.is_none() || other.is_never_taken() && !self.is_never_taken() {
            self.clone()
        } else if self.is_never_taken() {
            other.clone()
        } else if self.facts().is_empty() || other.facts().is_empty() {
            Self::OPEN
        } else {
            self.then(other)
        }
    }
}

/// The ways out of a command.
#[derive(Clone)]
pub struct Outcomes {
    pub success: Way,
    pub failure: Way,
}

impl Outcomes {
    pub const ANY: Self = Self { success: Way::OPEN, failure: Way::OPEN };
    pub const LEAVES: Self = Self { success: Way::CLOSED, failure: Way::CLOSED };

    pub fn proving(fact: Fact) -> Self {
        Self { success: Way::given(fact), failure: Way::OPEN }
    }

    /// Those of a test of the shell, whose answer is known.
    pub fn surely(holds: bool) -> Self {
        let never = Self::proving(Fact::OtherShell);
        if holds { never.negated() } else { never }
    }

    pub fn negated(self) -> Self {
        Self { success: self.failure, failure: self.success }
    }

    pub fn onward(&self) -> Way {
        self.success.or(&self.failure)
    }

    pub fn after(&self, way: &Way) -> Self {
        Self { success: way.then(&self.success), failure: way.then(&self.failure) }
    }

    pub fn or(&self, other: &Self) -> Self {
        Self { success: self.success.or(&other.success), failure: self.failure.or(&other.failure) }
    }

    /// `self && next`
    pub fn and_then(&self, next: &Self) -> Self {
        next.after(&self.success).or(&Self { success: Way::CLOSED, failure: self.failure.clone() })
    }

    /// `self || next`
    pub fn or_else(&self, next: &Self) -> Self {
        next.after(&self.failure).or(&Self { success: self.success.clone(), failure: Way::CLOSED })
    }
}
