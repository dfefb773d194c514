/* Arrays and maps that are written with literals alone. C compiles data far faster than code, so each is a table of
 * words, from which a new value is built whenever it is evaluated. A number or a bool is one word, and a reference is
 * one of these followed by what it lists. */

typedef enum {
    TY_TABLE_STATIC, /* A static object, or NULL. */
    TY_TABLE_ARRAY,  /* The kind of the items, their count, and the items. */
    TY_TABLE_MAP,    /* The kinds of the keys and of the values, the count of entries, and each key with its value. */
    TY_TABLE_RECORD, /* The shape, and its fields. */
    TY_TABLE_SOME,   /* The kind of the value, and the value. */
} TyTableTag;

TY_INLINE int64_t ty_next_word(const TyValue **next) { return (*next)++->i; }

static TyValue ty_read_table(const TyValue **next, TyKind kind) {
    switch (ty_is_reference(kind) ? (TyTableTag)ty_next_word(next) : TY_TABLE_STATIC) {
    case TY_TABLE_ARRAY: {
        TyKind item_kind = (TyKind)ty_next_word(next);
        TyLength count = ty_next_word(next);
        TyArray *array = ty_new_array(item_kind, count);
        while (array->length < count) ty_array_push(array, ty_read_table(next, item_kind), NULL);
        return (TyValue){.r = array};
    }
    case TY_TABLE_MAP: {
        TyKind key_kind = (TyKind)ty_next_word(next), value_kind = (TyKind)ty_next_word(next);
        TyMap *map = ty_new_map(key_kind, value_kind);
        for (TyLength count = ty_next_word(next); count > 0; count--) {
            TyValue key = ty_read_table(next, key_kind);
            ty_set_entry(map, key, ty_read_table(next, value_kind));
        }
        return (TyValue){.r = map};
    }
    case TY_TABLE_RECORD: {
        uint32_t shape = (uint32_t)ty_next_word(next);
        TyRecord *record = ty_new_record(shape, ty_shapes[shape].field_count);
        for (size_t index = 0; index < ty_shapes[shape].field_count; index++) {
            record->fields[index] = ty_read_table(next, ty_shapes[shape].fields[index].kind);
        }
        return (TyValue){.r = record};
    }
    case TY_TABLE_SOME: {
        TyKind inner_kind = (TyKind)ty_next_word(next);
        return (TyValue){.r = ty_some(ty_read_table(next, inner_kind), inner_kind)};
    }
    case TY_TABLE_STATIC:
        break;
    }
    return *(*next)++;
}

TY_FUNCTION TyRef ty_from_table(const TyValue *table) { return ty_read_table(&table, TY_OBJECT).r; }
