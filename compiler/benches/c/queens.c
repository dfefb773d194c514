/* examples/programs/queens.tansy, in C. */

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    long size;
    bool *columns, *rising, *falling;
} Board;

static void mark(Board *board, long column, long rising, long falling, bool is_attacked) {
    board->columns[column] = is_attacked;
    board->rising[rising] = is_attacked;
    board->falling[falling] = is_attacked;
}

static long solutions(Board *board, long row) {
    if (row == board->size) return 1;
    long count = 0;
    for (long column = 0; column < board->size; column++) {
        long rising = row + column, falling = row - column + board->size;
        if (board->columns[column] || board->rising[rising] || board->falling[falling]) continue;
        mark(board, column, rising, falling, true);
        count += solutions(board, row + 1);
        mark(board, column, rising, falling, false);
    }
    return count;
}

int main(int argc, char **argv) {
    long size = argc > 1 ? atol(argv[1]) : 8;
    Board board = {size, calloc(size, 1), calloc(2 * size, 1), calloc(2 * size, 1)};
    printf("%ld queens: %ld solutions\n", size, solutions(&board, 0));
}
