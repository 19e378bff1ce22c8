/* What a program with several generated parsers needs: PROGRAM JOBS.

   A job is a line with a parser's number, the input's size and whether to starve it of memory, and
   then the input. Each is answered with a line. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OUT_OF_MEMORY = 4, MOST_SAID = 1 << 24 };

static char said[MOST_SAID], kept[MOST_SAID];
static size_t said_size, bytes_held;
static unsigned long made, refused;

static void require(int holds, const char* fault) {
    if (holds) return;
    fprintf(stderr, "%s: %s\n", fault, kept);
    exit(1);
}

static void say(const char* format, ...) {
    va_list values;
    require(said_size < MOST_SAID - 65536, "the answer is too long");
    va_start(values, format);
    said_size += (size_t)vsprintf(said + said_size, format, values);
    va_end(values);
}

static void keep_answer(void) {
    memcpy(kept, said, said_size + 1);
}

/* From now on the allocation of that number fails. */
static void ration(unsigned long failing) {
    require(bytes_held == 0, "memory has leaked");
    made = 0;
    refused = failing;
}

static void* counted(void* user, void* block, size_t old_size, size_t new_size) {
    (void)user;
    if (new_size > 0 && ++made == refused) return NULL;
    bytes_held += new_size - old_size;
    if (new_size > 0) return realloc(block, new_size);
    free(block);
    return NULL;
}

typedef void Answer(const char* text, size_t size, int is_starved);

/* Each input has a block of its own size, so that a sanitizer sees a read past its end. */
static int answer_all(const char* path, Answer* const* parsers) {
    FILE* const jobs = fopen(path, "rb");
    unsigned long parser, size;
    int is_starved;
    while (fscanf(jobs, "%lu %lu %d", &parser, &size, &is_starved) == 3 && getc(jobs) == '\n') {
        char* const text = (char*)malloc(size);
        require(fread(text, 1, size, jobs) == size, "a job is cut short");
        parsers[parser](text, size, is_starved);
        fflush(stdout);
        free(text);
    }
    return fclose(jobs);
}
