//! A parse allocates for its stacks, as they double, and otherwise only in the arena.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use parsergen_runtime::{Arena, Names};

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call goes to the system's allocator as it is.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

#[test]
fn tokens_and_nodes_allocate_nothing() {
    let source = "fn f(x: int) -> int { if x < 1 { return g(x, [1, 2]); } return x * 2; }\n".repeat(2_000);
    let (arena, mut names) = (Arena::with_capacity(16 << 20), Names::new());
    let before = ALLOCATIONS.get();
    let parsed = test_parsers::tansy::parse_program(&source, &arena, &mut names);
    let allocations = ALLOCATIONS.get() - before;
    assert_eq!(parsed.into_result().unwrap().items.len(), 2_000);
    assert!((1..50).contains(&allocations), "{allocations}");
}

#[test]
fn an_enum_of_nodes_is_two_words() {
    assert_eq!(size_of::<test_parsers::tansy::ast::Stmt<'_>>(), 16);
    assert_eq!(size_of::<Option<test_parsers::tansy::ast::Expr<'_>>>(), 16);
}
