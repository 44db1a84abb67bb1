//! The functions whose trees are in memory because they were needed lately.

use crate::shell::Shell;
use crate::shell::state::commands::Definition;
use crate::syntax::ParsedBody;
use crate::syntax::tree::Tree;
use alloc::rc::Rc;

/// How many trees are kept on the chance that they will be needed again.
const MOST_RECENT: usize = 16;

impl Shell {
    /// `None` if there is no room on the stack to parse it.
    #[inline(always)]
    pub fn body_of(&mut self, definition: &Rc<Definition>) -> Option<Rc<ParsedBody>> {
        match definition.function().parsed() {
            None => self.parse_body(definition),
            parsed => parsed,
        }
    }

    #[cold]
    #[inline(never)]
    fn parse_body(&mut self, definition: &Rc<Definition>) -> Option<Rc<ParsedBody>> {
        if self.recently_parsed.len() == MOST_RECENT {
            self.recently_parsed.remove(0).function().rest();
        }
        self.recently_parsed.push(definition.clone());
        let function = definition.function();
        self.parse_data(function.text(), &Tree::new(), &mut |parser| parser.reread(function));
        function.parsed()
    }
}
