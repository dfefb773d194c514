//! An index type for each concept.

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub(crate) u32);

        impl $name {
            #[inline(always)]
            pub(crate) const fn new(index: usize) -> $name {
                $name(index as u32)
            }

            /// Its number, from 0.
            #[inline(always)]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

id! {
    /// A terminal of a [`Grammar`](crate::Grammar).
    TerminalId
}
id! {
    /// A nonterminal of a [`Grammar`](crate::Grammar).
    NonterminalId
}
id! {
    /// A production of a [`Grammar`](crate::Grammar): what textbooks number as a rule.
    ProductionId
}
id! {
    /// A state of a [`Table`](crate::Table).
    StateId
}
id! {
    /// A struct or an enum of the tree.
    NodeId
}

impl TerminalId {
    /// `$`, the end of the input.
    pub const END: TerminalId = TerminalId(0);
}
