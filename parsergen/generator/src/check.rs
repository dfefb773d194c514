use crate::Table;
use crate::error::{At, error};
use crate::table::coverage::Coverage;
use parsergen_runtime::Diagnostic;

/// What is wrong with a grammar and its table.
#[non_exhaustive]
pub struct Check {
    /// The errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

impl Table<'_> {
    /// Finds what is wrong.
    pub fn check(&self) -> Check {
        let grammar = self.grammar;
        let mut diagnostics = grammar.diagnostics.clone();
        diagnostics.extend(Coverage::new(self).check(self));
        for (state, cell) in self.conflict_cells() {
            let mut diagnostic =
                error("conflict", format!("conflict in state {state} on {}", grammar[cell.token].name));
            for &production in &cell.reductions {
                diagnostic = diagnostic
                    .at(grammar[production].location, format!("reduce {}", grammar.show_production(production)));
            }
            diagnostics.push(diagnostic);
        }
        Check { diagnostics }
    }
}
