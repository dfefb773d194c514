use crate::grammar::Draft;
pub(super) fn is_rule(_: &str) -> bool {
    false
}
pub(super) fn read(_: &str, _: &mut Draft) {}
