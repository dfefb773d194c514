/* Arithmetic that fails where C's would be undefined. */

TY_FAILURE void ty_overflow(TY_AT) { ty_fail(at, "integer overflow"); }
TY_FAILURE void ty_division_by_zero(TY_AT) { ty_fail(at, "division by zero"); }

TY_INLINE int64_t ty_add(int64_t left, int64_t right, TY_AT) {
    int64_t sum;
    if (TY_UNLIKELY(__builtin_add_overflow(left, right, &sum))) ty_overflow(at);
    return sum;
}

TY_INLINE int64_t ty_subtract(int64_t left, int64_t right, TY_AT) {
    int64_t difference;
    if (TY_UNLIKELY(__builtin_sub_overflow(left, right, &difference))) ty_overflow(at);
    return difference;
}

TY_INLINE int64_t ty_multiply(int64_t left, int64_t right, TY_AT) {
    int64_t product;
    if (TY_UNLIKELY(__builtin_mul_overflow(left, right, &product))) ty_overflow(at);
    return product;
}

TY_INLINE int64_t ty_divisor(int64_t left, int64_t right, TY_AT) {
    if (TY_UNLIKELY(right == 0)) ty_division_by_zero(at);
    if (TY_UNLIKELY(right == -1 && left == INT64_MIN)) ty_overflow(at);
    return right;
}

TY_INLINE int64_t ty_divide(int64_t left, int64_t right, TY_AT) { return left / ty_divisor(left, right, at); }
TY_INLINE int64_t ty_remainder(int64_t left, int64_t right, TY_AT) { return left % ty_divisor(left, right, at); }

TY_INLINE int64_t ty_shift_distance(int64_t distance, TY_AT) {
    if (TY_UNLIKELY((uint64_t)distance > 63)) ty_fail(at, "integer overflow: cannot shift by %" PRId64, distance);
    return distance;
}

TY_INLINE int64_t ty_shift_left(int64_t bits, int64_t distance, TY_AT) {
    return (int64_t)((uint64_t)bits << ty_shift_distance(distance, at));
}

TY_INLINE int64_t ty_shift_right(int64_t bits, int64_t distance, TY_AT) {
    return bits >> ty_shift_distance(distance, at);
}

TY_INLINE int64_t ty_int(double value, TY_AT) {
    if (TY_UNLIKELY(!(value >= -0x1p63 && value < 0x1p63))) {
        if (isnan(value)) ty_fail(at, "cannot convert NaN to an int");
        ty_fail(at, "integer overflow: %g does not fit in an int", value);
    }
    return (int64_t)value;
}

TY_INLINE double ty_float(int64_t value, TY_AT) { return (double)value; }

TY_INLINE int64_t ty_int_abs(int64_t self, TY_AT) { return self < 0 ? ty_subtract(0, self, at) : self; }
TY_INLINE int64_t ty_int_min(int64_t self, int64_t other, TY_AT) { return other < self ? other : self; }
TY_INLINE int64_t ty_int_max(int64_t self, int64_t other, TY_AT) { return other > self ? other : self; }
TY_INLINE int64_t ty_int_wrapping_add(uint64_t self, uint64_t other, TY_AT) { return (int64_t)(self + other); }
TY_INLINE int64_t ty_int_wrapping_sub(uint64_t self, uint64_t other, TY_AT) { return (int64_t)(self - other); }
TY_INLINE int64_t ty_int_wrapping_mul(uint64_t self, uint64_t other, TY_AT) { return (int64_t)(self * other); }

TY_FUNCTION int64_t ty_int_pow(int64_t base, int64_t exponent, TY_AT) {
    if (exponent < 0) ty_fail(at, "the exponent %" PRId64 " is negative", exponent);
    int64_t power = 1;
    for (; exponent > 0; exponent /= 2) {
        if (exponent % 2) power = ty_multiply(power, base, at);
        if (exponent > 1) base = ty_multiply(base, base, at);
    }
    return power;
}

TY_INLINE double ty_float_abs(double self, TY_AT) { return fabs(self); }
/* C leaves open which of two zeros these give. */
TY_INLINE double ty_float_min(double self, double other, TY_AT) {
    return self == other ? (signbit(self) ? self : other) : fmin(self, other);
}
TY_INLINE double ty_float_max(double self, double other, TY_AT) {
    return self == other ? (signbit(self) ? other : self) : fmax(self, other);
}
TY_INLINE double ty_float_pow(double self, double exponent, TY_AT) { return pow(self, exponent); }
TY_INLINE double ty_float_sqrt(double self, TY_AT) { return sqrt(self); }
TY_INLINE double ty_float_exp(double self, TY_AT) { return exp(self); }
TY_INLINE double ty_float_ln(double self, TY_AT) { return log(self); }
TY_INLINE double ty_float_sin(double self, TY_AT) { return sin(self); }
TY_INLINE double ty_float_cos(double self, TY_AT) { return cos(self); }
TY_INLINE double ty_float_atan2(double self, double x, TY_AT) { return atan2(self, x); }
TY_INLINE double ty_float_floor(double self, TY_AT) { return floor(self); }
TY_INLINE double ty_float_ceil(double self, TY_AT) { return ceil(self); }
TY_INLINE double ty_float_round(double self, TY_AT) { return round(self); }
TY_INLINE bool ty_float_is_nan(double self, TY_AT) { return isnan(self); }
TY_INLINE bool ty_float_is_finite(double self, TY_AT) { return isfinite(self); }
