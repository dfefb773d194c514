/* The standard streams and files. */

/* A reader that has gone away wants no more, which is no error. */
TY_FAILURE void ty_output_failed(TY_AT) {
    if (errno == EPIPE) _Exit(0);
    ty_fail(at, "cannot write to standard output: %s", strerror(errno));
}

TY_FUNCTION void ty_flush(TY_AT) {
    if (fflush(stdout) != 0) ty_output_failed(at);
}

TY_FUNCTION void ty_write(FILE *stream, TyValue value, TyKind kind, bool line_break, TY_AT) {
    TyString shown = ty_display(value, kind, at);
    if (stream == stderr) ty_flush(at); /* Keeps the two streams in order where they share a file. */
    fwrite(shown.bytes, 1, (size_t)shown.length, stream);
    if (line_break) putc('\n', stream);
    if (ferror(stdout)) ty_output_failed(at);
}

TY_INLINE void ty_print(TyValue value, TyKind kind, TY_AT) { ty_write(stdout, value, kind, false, at); }
TY_INLINE void ty_println(TyValue value, TyKind kind, TY_AT) { ty_write(stdout, value, kind, true, at); }
TY_INLINE void ty_eprint(TyValue value, TyKind kind, TY_AT) { ty_write(stderr, value, kind, false, at); }
TY_INLINE void ty_eprintln(TyValue value, TyKind kind, TY_AT) { ty_write(stderr, value, kind, true, at); }

/* Adds what the file has ready. Gives the count, 0 at the end, or -1. */
TY_FUNCTION ssize_t ty_read_more(int file, TyText *text) {
    enum { CHUNK_BYTES = 1 << 16 };
    ssize_t count;
    ty_make_room(text, CHUNK_BYTES);
    do {
        count = read(file, text->bytes + text->length, CHUNK_BYTES);
    } while (count < 0 && errno == EINTR);
    if (count > 0) text->length += (size_t)count;
    return count;
}

static struct {
    TyText text;
    size_t consumed;
} ty_input;

/* Output is flushed only before waiting, so a prompt shows and a filter stays fast. */
TY_FUNCTION bool ty_wait_for_input(TY_AT) {
    if (ty_input.consumed > 0) {
        ty_input.text.length -= ty_input.consumed;
        memmove(ty_input.text.bytes, ty_input.text.bytes + ty_input.consumed, ty_input.text.length);
        ty_input.consumed = 0;
    }
    ty_flush(at);
    ssize_t count = ty_read_more(STDIN_FILENO, &ty_input.text);
    if (count < 0) ty_fail(at, "cannot read standard input: %s", strerror(errno));
    return count > 0;
}

TY_FUNCTION TyString *ty_take_input(size_t count) {
    ty_input.consumed += count;
    return ty_new_string(ty_input.text.bytes + ty_input.consumed - count, (TyLength)count);
}

TY_FUNCTION TyRef ty_read_line(TY_AT) {
    size_t length = 0;
    while (ty_input.consumed + length < ty_input.text.length || ty_wait_for_input(at)) {
        if (ty_input.text.bytes[ty_input.consumed + length++] != '\n') continue;
        TyString *line = ty_take_input(length);
        line->length -= length > 1 && line->bytes[length - 2] == '\r' ? 2 : 1;
        return line;
    }
    return length ? ty_take_input(length) : NULL;
}

TY_FUNCTION TyRef ty_read_input(TY_AT) {
    while (ty_wait_for_input(at)) continue;
    return ty_take_input(ty_input.text.length);
}

static int ty_last_file_error;

TY_FUNCTION bool ty_succeeded(bool success) {
    if (!success) ty_last_file_error = errno;
    return success;
}

TY_FUNCTION TyRef ty_file_error(TY_AT) {
    return ty_from_c_string(ty_last_file_error ? strerror(ty_last_file_error) : "");
}

TY_FUNCTION TyRef ty_read_file(const TyString *path, TY_AT) {
    const char *name = ty_to_c_string(path);
    int file = name ? open(name, O_RDONLY) : -1;
    if (!ty_succeeded(file >= 0)) return NULL;
    TyText text = {NULL, 0, 0};
    ssize_t count;
    while ((count = ty_read_more(file, &text)) > 0) continue;
    TyRef contents = ty_succeeded(count == 0) ? ty_new_string(text.bytes, (TyLength)text.length) : NULL;
    free(text.bytes);
    close(file);
    return contents;
}

TY_FUNCTION TyRef ty_real_path(const TyString *path, TY_AT) {
    const char *name = ty_to_c_string(path);
    char *real = name ? realpath(name, NULL) : NULL;
    TyRef result = ty_succeeded(real != NULL) ? ty_from_c_string(real) : NULL;
    free(real);
    return result;
}

TY_FUNCTION bool ty_write_in_place(const char *name, const char *mode, const TyString *text) {
    FILE *file = fopen(name, mode);
    if (!ty_succeeded(file != NULL)) return false;
    bool written = ty_succeeded(fwrite(text->bytes, 1, (size_t)text->length, file) == (size_t)text->length);
    return ty_succeeded(fclose(file) == 0) && written;
}

/* Writes beside the file and renames, so that a reader never sees a part. */
TY_FUNCTION bool ty_replace_file(const char *name, const struct stat *old, const TyString *text) {
    static TyText temporary;
    char suffix[32];
    snprintf(suffix, sizeof suffix, ".%ld.tmp", (long)getpid());
    temporary.length = 0;
    ty_put(&temporary, name);
    ty_put_bytes(&temporary, suffix, strlen(suffix) + 1);
    unlink(temporary.bytes);
    bool replaced = ty_write_in_place(temporary.bytes, "wbx", text) &&
                    ty_succeeded(!old || chmod(temporary.bytes, old->st_mode & 07777) == 0) &&
                    ty_succeeded(rename(temporary.bytes, name) == 0);
    if (!replaced) unlink(temporary.bytes);
    return replaced;
}

/* A device or a pipe is written in place. This makes no objects, since no collection follows a `bool`. */
TY_FUNCTION bool ty_write_file(const TyString *path, const TyString *text, TY_AT) {
    errno = EINVAL;
    if (!ty_succeeded(!memchr(path->bytes, 0, (size_t)path->length))) return false;
    ty_flush(at); /* The file may be standard output. */
    TyText *name = ty_scratch_text();
    ty_put_bytes(name, path->bytes, (size_t)path->length);
    ty_put_bytes(name, "", 1);
    struct stat old;
    if (stat(name->bytes, &old) != 0) return ty_replace_file(name->bytes, NULL, text);
    if (!S_ISREG(old.st_mode)) return ty_write_in_place(name->bytes, "wb", text);

    char *real = access(name->bytes, W_OK) == 0 ? realpath(name->bytes, NULL) : NULL;
    bool replaced = ty_succeeded(real != NULL) && ty_replace_file(real, &old, text);
    free(real);
    return replaced;
}
