#ifndef RECEIVER_H
#define RECEIVER_H

/* What the actions of settings.bnf tell of each setting. */
typedef struct Receiver {
    void (*number)(struct Receiver* self, const char* section, const char* name, double value);
    void (*text)(struct Receiver* self, const char* section, const char* name, const char* value);
    int count;
} Receiver;

#endif
