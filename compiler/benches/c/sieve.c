/* examples/programs/sieve.tansy, in C. */

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    long limit = argc > 1 ? atol(argv[1]) : 1000000, count = 0, largest = 0;
    bool *is_composite = calloc(limit + 1, sizeof(bool));
    for (long candidate = 2; candidate <= limit; candidate++) {
        if (is_composite[candidate]) continue;
        count++;
        largest = candidate;
        for (long multiple = candidate * candidate; multiple <= limit; multiple += candidate) {
            is_composite[multiple] = true;
        }
    }
    printf("%ld primes up to %ld, and the largest is %ld\n", count, limit, largest);
}
