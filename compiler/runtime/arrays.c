/* Arrays. Those that compare their items are in compare.c. */

enum { TY_LEAST_CAPACITY = 4, TY_MOST_INLINE_ITEMS = 32 };

#define TY_ITEM(type, array, index) (*(type *)ty_item(array, index, sizeof(type) == 1 ? 1 : sizeof(TyValue)))
#define TY_CHECKED_ITEM(type, array, index, at) TY_ITEM(type, array, ty_check_index(index, TY_LENGTH(array), at))
#define TY_LENGTH(array) (((TyArray *)(array))->length)

TY_INLINE void *ty_item(const TyArray *array, TyLength index, size_t item_size) {
    return array->items + (size_t)index * item_size;
}

TY_INLINE void *ty_item_address(const TyArray *array, TyLength index) {
    return ty_item(array, index, ty_item_size(array->header.item_kind));
}

TY_INLINE size_t ty_items_bytes(const TyArray *array, TyLength count) {
    return (size_t)count * ty_item_size(array->header.item_kind);
}

TY_FUNCTION void ty_reserve(TyArray *array, TyLength capacity) {
    if (capacity <= array->capacity) return;
    if (capacity < 2 * array->capacity) capacity = 2 * array->capacity;
    if (capacity > PTRDIFF_MAX) ty_out_of_memory();
    bool was_inline = ty_has_inline_items(array);
    char *items = ty_resize(was_inline ? NULL : array->items, (size_t)capacity, ty_item_size(array->header.item_kind));
    if (was_inline) memcpy(items, array->items, ty_items_bytes(array, array->length));
    ty_heap.budget -= (int64_t)ty_items_bytes(array, capacity - array->capacity);
    array->items = items;
    array->capacity = capacity;
}

TY_FUNCTION TyArray *ty_new_array(TyKind item_kind, TyLength capacity) {
    TyLength inline_count = capacity == 0 || capacity > TY_MOST_INLINE_ITEMS ? TY_LEAST_CAPACITY : capacity;
    TyHeader header = {.layout = TY_ARRAY, .item_kind = (uint8_t)item_kind};
    TyArray *array = ty_allocate(header, sizeof(TyArray), inline_count * (TyLength)ty_item_size(item_kind));
    array->length = 0;
    array->capacity = inline_count;
    array->items = (char *)array->inline_items;
    if (capacity > inline_count) ty_reserve(array, capacity);
    return array;
}

TY_INLINE void ty_array_push(TyArray *self, TyValue item, TY_AT) {
    if (TY_UNLIKELY(self->length == self->capacity)) ty_reserve(self, self->length + 1);
    ty_store_item(self, self->length++, item);
}

/* A push that is not worth inlining. */
TY_FUNCTION void ty_append(TyArray *array, TyValue item) { ty_array_push(array, item, NULL); }

TY_INLINE int64_t ty_array_len(const TyArray *self, TY_AT) { return self->length; }
TY_INLINE bool ty_array_is_empty(const TyArray *self, TY_AT) { return self->length == 0; }
TY_INLINE void ty_array_clear(TyArray *self, TY_AT) { self->length = 0; }

TY_INLINE void ty_array_truncate(TyArray *self, int64_t length, TY_AT) {
    if (TY_UNLIKELY(length < 0 || length > self->length)) ty_check_slice(0, length, self->length, at);
    self->length = length;
}

TY_INLINE TyValue ty_array_last(const TyArray *self, TY_AT) {
    if (TY_UNLIKELY(self->length == 0)) ty_fail(at, "index out of range: the array is empty");
    return ty_load_item(self, self->length - 1);
}

TY_INLINE TyValue ty_array_pop(TyArray *self, TY_AT) {
    TyValue last = ty_array_last(self, at);
    self->length--;
    return last;
}

TY_FUNCTION void ty_array_insert(TyArray *self, int64_t index, TyValue item, TY_AT) {
    if (index != self->length) ty_check_index(index, self->length, at);
    ty_reserve(self, self->length + 1);
    memmove(ty_item_address(self, index + 1), ty_item_address(self, index), ty_items_bytes(self, self->length - index));
    self->length++;
    ty_store_item(self, index, item);
}

TY_FUNCTION TyValue ty_array_remove(TyArray *self, int64_t index, TY_AT) {
    TyValue item = ty_load_item(self, ty_check_index(index, self->length, at));
    self->length--;
    memmove(ty_item_address(self, index), ty_item_address(self, index + 1), ty_items_bytes(self, self->length - index));
    return item;
}

TY_INLINE void ty_array_swap(TyArray *self, int64_t first, int64_t second, TY_AT) {
    TyValue item = ty_load_item(self, ty_check_index(first, self->length, at));
    ty_store_item(self, first, ty_load_item(self, ty_check_index(second, self->length, at)));
    ty_store_item(self, second, item);
}

TY_FUNCTION void ty_array_reverse(TyArray *self, TY_AT) {
    for (TyLength low = 0, high = self->length - 1; low < high; low++, high--) ty_array_swap(self, low, high, at);
}

/* `from` may be `to`, so its items are found only once there is room. */
TY_FUNCTION TyArray *ty_append_range(TyArray *to, const TyArray *from, TyLength start, TyLength count) {
    ty_reserve(to, to->length + count);
    memcpy(ty_item_address(to, to->length), ty_item_address(from, start), ty_items_bytes(to, count));
    to->length += count;
    return to;
}

TY_FUNCTION void ty_array_extend(TyArray *self, const TyArray *items, TY_AT) {
    ty_append_range(self, items, 0, items->length);
}

TY_FUNCTION TyRef ty_array_slice(const TyArray *self, int64_t start, int64_t end, TY_AT) {
    ty_check_slice(start, end, self->length, at);
    return ty_append_range(ty_new_array(self->header.item_kind, end - start), self, start, end - start);
}

TY_FUNCTION TyRef ty_array_copy(const TyArray *self, TY_AT) { return ty_array_slice(self, 0, self->length, at); }

TY_FUNCTION TyRef ty_array_repeat(const TyArray *self, int64_t count, TY_AT) {
    TyLength total = ty_repeated_length(self->length, count, at);
    TyArray *copies = ty_new_array(self->header.item_kind, total);
    if (total > 0) ty_array_extend(copies, self, at);
    while (copies->length < total) {
        ty_append_range(copies, copies, 0, ty_int_min(copies->length, total - copies->length, at));
    }
    return copies;
}
