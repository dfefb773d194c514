/* examples/programs/n_body.tansy, in C. */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define SOLAR_MASS (4.0 * 3.141592653589793 * 3.141592653589793)
#define BODY(x, y, z, vx, vy, vz, mass) {x, y, z, vx * 365.24, vy * 365.24, vz * 365.24, mass * SOLAR_MASS}

enum { COUNT = 5 };

typedef struct {
    double x, y, z, vx, vy, vz, mass;
} Body;

static Body bodies[COUNT] = {
    BODY(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 1.0),
    BODY(4.841431442, -1.160320044, -0.103622044, 1.660076643e-3, 7.699011184e-3, -6.90460017e-5, 9.54791938e-4),
    BODY(8.343366718, 4.124798564, -0.403523417, -2.767425107e-3, 4.998528012e-3, 2.30417298e-5, 2.85885981e-4),
    BODY(12.89436956, -15.11115140, -0.223307579, 2.964601376e-3, 2.378471740e-3, -2.9658957e-5, 4.36624404e-5),
    BODY(15.37969711, -25.91931461, 0.179258773, 2.680677725e-3, 1.628241700e-3, -9.5159225e-5, 5.15138902e-5),
};

static void advance(double time) {
    for (Body *a = bodies; a < bodies + COUNT; a++) {
        for (Body *b = a + 1; b < bodies + COUNT; b++) {
            double dx = a->x - b->x, dy = a->y - b->y, dz = a->z - b->z;
            double squared = dx * dx + dy * dy + dz * dz, pull = time / (squared * sqrt(squared));
            a->vx -= dx * b->mass * pull;
            a->vy -= dy * b->mass * pull;
            a->vz -= dz * b->mass * pull;
            b->vx += dx * a->mass * pull;
            b->vy += dy * a->mass * pull;
            b->vz += dz * a->mass * pull;
        }
    }
    for (Body *a = bodies; a < bodies + COUNT; a++) {
        a->x += time * a->vx;
        a->y += time * a->vy;
        a->z += time * a->vz;
    }
}

static double squared_length(double x, double y, double z) { return x * x + y * y + z * z; }

static double energy(void) {
    double total = 0.0;
    for (Body *a = bodies; a < bodies + COUNT; a++) {
        total += 0.5 * a->mass * squared_length(a->vx, a->vy, a->vz);
        for (Body *b = a + 1; b < bodies + COUNT; b++) {
            total -= a->mass * b->mass / sqrt(squared_length(a->x - b->x, a->y - b->y, a->z - b->z));
        }
    }
    return total;
}

int main(int argc, char **argv) {
    long steps = argc > 1 ? atol(argv[1]) : 1000;
    for (Body *planet = bodies + 1; planet < bodies + COUNT; planet++) {
        bodies[0].vx -= planet->vx * planet->mass / SOLAR_MASS;
        bodies[0].vy -= planet->vy * planet->mass / SOLAR_MASS;
        bodies[0].vz -= planet->vz * planet->mass / SOLAR_MASS;
    }
    printf("%.9f\n", energy());
    for (long step = 0; step < steps; step++) advance(0.01);
    printf("%.9f\n", energy());
}
