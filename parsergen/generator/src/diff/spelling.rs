//! What two grammars say differently about text, which a comparison of terminals cannot see.

use parsergen_runtime::Diagnostic;
use parsergen_runtime::plumbing::sort_by_key;

use super::alphabet::{Alphabet, rule_of};
use super::comparison::{NEW, OLD};
use crate::error::{At, warning};
use crate::{Grammar, LexerRule, Symbol, TerminalId, Yield};

/// The terminals that both grammars have, with different patterns.
pub(super) fn respelled(grammars: [&Grammar; 2], alphabet: &Alphabet) -> Vec<[TerminalId; 2]> {
    let pairs = alphabet.letters.iter().filter_map(|&[old, new]| Some([old?, new?]));
    let differs = |pair: &[TerminalId; 2]| {
        let [old, new] = [OLD, NEW].map(|side| rule_of(grammars[side], pair[side]).map(what_it_matches));
        let is_word_as_name = grammars[OLD][pair[OLD]].literal.is_some() != grammars[NEW][pair[NEW]].literal.is_some();
        old.is_some() && new.is_some() && old != new && !is_word_as_name
    };
    pairs.filter(differs).collect()
}

fn what_it_matches(rule: &LexerRule) -> impl PartialEq + std::fmt::Debug {
    let until = rule.until.as_ref().map(|until| (until.closer.as_str(), until.nested, until.own_line));
    (&rule.pattern, rule.finish.as_deref(), until)
}

/// The warnings that point into one of the grammars.
pub(super) fn warnings(grammars: [&Grammar; 2], alphabet: &Alphabet, side: usize) -> Vec<Diagnostic> {
    let (own, other, [this, that]) =
        (grammars[side], grammars[1 - side], [side, 1 - side].map(|it| ["old", "new"][it]));
    let mut warnings = Vec::new();
    for (index, start) in own.starts.iter().enumerate() {
        if alphabet.starts.iter().all(|pair| pair[side] != index) {
            let message = format!("only the {this} grammar starts at `{}`", own[start.symbol].name);
            warnings.push(warning("not-compared", message).at(own[start.symbol].location, "it was not compared"));
        }
    }
    let (Some(_), Some(lexer)) = (own.lexer(), other.lexer()) else { return warnings };
    for token in alphabet.letters.iter().filter(|letter| letter[1 - side].is_none()).filter_map(|letter| letter[side]) {
        if let Some(word) = &own[token].literal
            && let Ok((rule, length)) = lexer.longest_match(word)
            && length == word.len()
            && matches!(rule.yields, Yield::Token(_))
        {
            let message =
                format!("`{word}` is reserved in the {this} grammar, and a `{}` in the {that} one", rule.name);
            let mut diagnostic = warning("reserved-word", message);
            if side == NEW {
                let help = format!("`%contextual {} {};` keeps it free for that", rule.name, own[token].name);
                diagnostic = diagnostic.with_help(help);
            }
            let label = format!("the {this} parser refuses text that has it as a `{}`", rule.name);
            warnings.push(diagnostic.at(own[token].location, label));
        }
    }
    if side == NEW {
        for [_, token] in respelled(grammars, alphabet) {
            let diagnostic = warning("not-compared", format!("`{}` has another pattern", own[token].name));
            warnings.push(diagnostic.at(own[token].location, "patterns are compared only on samples"));
        }
        let [old, new] = grammars.map(about_lines_and_spaces);
        warnings.extend(old.into_iter().zip(new).filter(|(old, new)| old != new).map(|((what, _), _)| {
            warning("not-compared", format!("the grammars differ in {what}"))
                .with_note("sentences are compared as tokens on one line, so what this changes is not found")
        }));
    }
    warnings
}

/// Each thing that decides which tokens a text has, with what the grammar says of it.
fn about_lines_and_spaces(grammar: &Grammar) -> [(&'static str, Vec<String>); 6] {
    let directives = &grammar.declared.directives;
    let names = |tokens: &mut dyn Iterator<Item = TerminalId>| tokens.map(|each| grammar[each].name.clone()).collect();
    let skipped = grammar.lexer().into_iter().flat_map(|lexer| lexer.rules());
    let skipped = skipped.filter(|rule| matches!(rule.yields, Yield::Skip | Yield::Comment(_)));
    let layout = directives
        .layout
        .iter()
        .flat_map(|it| it.except.iter().flat_map(|&(open, close)| [open, close]).chain([it.newline]));
    let terminator = directives.terminator.iter().flat_map(|it| it.after.iter().copied().chain([it.terminal]));
    let same_line = grammar.productions.iter().flat_map(|production| {
        let pair = |&at: &usize| -> &[Symbol] { &production.rhs[at - 1..=at] };
        production.same_line.iter().map(pair).map(|symbols| grammar.show_symbols(symbols))
    });
    let mut said: [(_, Vec<String>); 6] = [
        ("what they skip", skipped.map(|rule| format!("{:?}", what_it_matches(rule))).collect()),
        ("`%lexer`", directives.contextual_lexer.iter().map(|_| String::new()).collect()),
        ("`%immediate`", names(&mut directives.immediate.iter().map(|&(token, _)| token))),
        ("`%layout`", names(&mut { layout })),
        ("`%terminator`", names(&mut { terminator })),
        ("`%same_line`", same_line.collect()),
    ];
    for (_, words) in &mut said {
        sort_by_key(words, String::clone);
        words.dedup();
    }
    said
}
