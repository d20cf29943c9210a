/* The folder holds `format`, `lock`, and for each UID a file of that name with a line for each key.
 * A file is only ever replaced whole, so a reader needs no lock, and a kill leaves the old one. */
#include "cli/key_store.h"

#include "cli/file.h"
#include "cli/output.h"
#include "twin/allocate.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define FORMAT_NAME "tagkey-keys "
#define FORMAT FORMAT_NAME "1"

enum {
    STATES = 3,
    UID_DIGITS = 2 * TK_CARD_UID_BYTES,
    LONGEST_NAME = 40, /* of a file in the folder, with its slash and a draft's ending */
    LONGEST_LINE = 64,
    /* Another program holds a UID only while it talks to that card. */
    LOCK_SECONDS = 10,
    LOCK_POLL_US = 10000
};

const char *tk_key_state_name(tk_key_state state) {
    static const char *const names[STATES] = {
        [TK_KEY_PENDING] = "pending", [TK_KEY_KEPT] = "kept", [TK_KEY_RELEASED] = "released"};
    return names[state];
}

typedef struct {
    char text[PATH_MAX + LONGEST_NAME];
} path;

static path path_of(const tk_key_store *store, const char *name) {
    path p;
    snprintf(p.text, sizeof p.text, "%s/%s", store->folder, name);
    return p;
}

static path path_of_uid(const tk_key_store *store) {
    return path_of(store, tk_to_hex(store->uid, 8 * TK_CARD_UID_BYTES).digits);
}

static bool cannot(const char *verb, const char *name) {
    tk_complain("cannot %s %s: %s", verb, name, strerror(errno));
    return false;
}

/* Takes the line's end off, whichever kind it is. */
static bool read_line(FILE *in, char line[LONGEST_LINE]) {
    if (fgets(line, LONGEST_LINE, in) == NULL)
        return false;
    line[strcspn(line, "\r\n")] = '\0';
    return true;
}

/* ---- Opening ---- */

/* A kill can leave a draft of the format file, which does not count. */
static int is_content(const struct dirent *entry) {
    const char *name = entry->d_name;
    return strcmp(name, ".") != 0 && strcmp(name, "..") != 0 && strcmp(name, "lost+found") != 0 &&
           strncmp(name, "format.", strlen("format.")) != 0;
}

static void free_entries(struct dirent **entries, int count) {
    while (count > 0)
        free(entries[--count]);
    free(entries);
}

static bool write_format(const tk_key_store *store) {
    const path format = path_of(store, "format");
    tk_file file;
    if (chmod(store->folder, S_IRWXU) != 0)
        return cannot("make private", store->folder);
    /* The folder's own name must be on the disk too. */
    if (!tk_sync_folder(path_of(store, "..").text) || !tk_file_begin(&file, format.text, true))
        return false;
    fputs(FORMAT "\n", file.stream);
    return tk_file_commit(&file);
}

/* The lock keeps a second program from taking a store that is half made for some other folder. */
static bool create_if_empty(const tk_key_store *store) {
    if (mkdir(store->folder, S_IRWXU) != 0 && errno != EEXIST)
        return cannot("make the key store", store->folder);
    if (access(path_of(store, "format").text, F_OK) == 0)
        return true;
    int folder = open(store->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return cannot("open the key store", store->folder);
    /* A signal ends the wait. On a file system with no such locks the store is made without one. */
    if (flock(folder, LOCK_EX) != 0 && errno == EINTR) {
        cannot("lock", store->folder);
        close(folder);
        return false;
    }
    struct dirent **entries = NULL;
    int count = scandir(store->folder, &entries, is_content, NULL);
    bool done = count < 0 ? cannot("read", store->folder) : count > 0 || write_format(store);
    free_entries(entries, count);
    close(folder);
    return done;
}

static bool has_format(const tk_key_store *store) {
    const path format = path_of(store, "format");
    char line[LONGEST_LINE] = "";
    FILE *in = fopen(format.text, "r");
    if (in == NULL && errno != ENOENT)
        return cannot("read", format.text);
    if (in != NULL) {
        read_line(in, line);
        fclose(in);
    }
    if (strcmp(line, FORMAT) == 0)
        return true;
    if (strncmp(line, FORMAT_NAME, strlen(FORMAT_NAME)) == 0)
        tk_complain("the key store %s has the format '%s', and this tagkey knows only '" FORMAT "'",
                    store->folder, line);
    else
        tk_complain("%s is not a key store: 'tagkey enrol' makes one of a new or empty folder",
                    store->folder);
    return false;
}

static bool is_private_store(const tk_key_store *store) {
    struct stat folder;
    if (stat(store->folder, &folder) != 0) {
        if (errno != ENOENT)
            return cannot("open the key store", store->folder);
        tk_complain("there is no key store at %s: enrol a card first, or name one with --keys",
                    store->folder);
        return false;
    }
    if (!has_format(store))
        return false;
    if (folder.st_uid != geteuid())
        tk_complain("the key store %s belongs to another user", store->folder);
    else if (folder.st_mode & (S_IRWXG | S_IRWXO))
        tk_complain("others have access to the key store %s: give it the mode 700", store->folder);
    else
        return true;
    return false;
}

bool tk_key_store_open(tk_key_store *store, const char *folder, tk_store_access access) {
    *store = (tk_key_store){.lock = -1};
    const char *home = getenv("HOME");
    if (folder == NULL && (home == NULL || *home == '\0')) {
        tk_complain("HOME is not set: name the key store with --keys");
        return false;
    }
    int length = folder != NULL ? snprintf(store->folder, sizeof store->folder, "%s", folder)
                                : snprintf(store->folder, sizeof store->folder, "%s/.tagkey", home);
    if (length >= PATH_MAX - LONGEST_NAME) {
        tk_complain("the key store's path can have at most %d bytes", PATH_MAX - LONGEST_NAME - 1);
        return false;
    }
    if ((access == TK_STORE_CREATE && !create_if_empty(store)) || !is_private_store(store))
        return false;
    if (access == TK_STORE_READ)
        return true;
    const path lock = path_of(store, "lock");
    store->lock = open(lock.text, O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    return store->lock >= 0 || cannot("write", lock.text);
}

static void forget(tk_key_store *store) {
    if (store->keys != NULL)
        tk_wipe(store->keys, store->count * sizeof *store->keys);
    free(store->keys);
    store->keys = NULL;
    store->count = 0;
    store->has_uid = false;
}

void tk_key_store_close(tk_key_store *store) {
    forget(store);
    if (store->lock >= 0)
        close(store->lock);
    store->lock = -1;
}

/* ---- One UID ---- */

/* A UID's lock is on the byte at that offset of one empty file. So programs that work on different
 * cards never wait for each other, and the system takes a killed program's locks back. */
static bool lock_uid(const tk_key_store *store) {
    struct flock byte = {.l_type = F_WRLCK, .l_whence = SEEK_SET, .l_len = 1};
    for (unsigned i = 0; i < TK_CARD_UID_BYTES; i++)
        byte.l_start = byte.l_start << 8 | store->uid[i];
    for (long waited = 0; fcntl(store->lock, F_SETLK, &byte) != 0; waited += LOCK_POLL_US) {
        if (errno != EACCES && errno != EAGAIN)
            return cannot("lock", path_of_uid(store).text);
        if (waited >= LOCK_SECONDS * 1000000L) {
            tk_complain("another program has held %s for %d s", path_of_uid(store).text,
                        LOCK_SECONDS);
            return false;
        }
        usleep(LOCK_POLL_US);
    }
    return true;
}

/* Not by realloc, which could leave a copy of the keys behind. */
static void add_key(tk_key_store *store, const tk_card_key *key) {
    unsigned count = store->count;
    tk_card_key *keys = tk_allocate((count + 1) * sizeof *keys);
    if (count > 0) {
        memcpy(keys, store->keys, count * sizeof *keys);
        tk_wipe(store->keys, count * sizeof *keys);
    }
    free(store->keys);
    keys[store->count++] = *key;
    store->keys = keys;
}

static bool parse_key(const char *line, tk_card_key *key) {
    for (key->state = 0; key->state < (tk_key_state)STATES; key->state++) {
        const char *name = tk_key_state_name(key->state);
        size_t length = strlen(name);
        if (strncmp(line, name, length) == 0 && line[length] == ' ')
            return tk_from_hex(line + length + 1, key->key, sizeof key->key);
    }
    return false;
}

/* A file that cannot be read whole is never taken for a shorter one, which a save would make it. */
static bool read_keys(tk_key_store *store, FILE *in, const char *name) {
    char line[LONGEST_LINE];
    tk_card_key key;
    bool sound = true;
    memcpy(key.uid, store->uid, sizeof key.uid);
    while (sound && read_line(in, line)) {
        sound = parse_key(line, &key);
        if (sound)
            add_key(store, &key);
    }
    tk_wipe(line, sizeof line);
    tk_wipe(&key, sizeof key);
    if (ferror(in))
        return cannot("read", name);
    if (sound && store->count > 0)
        return true;
    tk_complain("%s is damaged: line %u is not 'pending', 'kept' or 'released', a space and 32 hex "
                "digits",
                name, store->count + 1);
    return false;
}

bool tk_key_store_look_up(tk_key_store *store, const uint8_t uid[TK_CARD_UID_BYTES]) {
    if (store->has_uid && memcmp(uid, store->uid, sizeof store->uid) == 0)
        return true;
    forget(store);
    memcpy(store->uid, uid, sizeof store->uid);
    if (store->lock >= 0 && !lock_uid(store))
        return false;
    const path name = path_of_uid(store);
    FILE *in = fopen(name.text, "r");
    if (in == NULL) {
        store->has_uid = errno == ENOENT || cannot("read", name.text);
    } else {
        store->has_uid = read_keys(store, in, name.text);
        fclose(in);
    }
    return store->has_uid;
}

static tk_store_answer load(void *context, const uint8_t uid[TK_CARD_UID_BYTES], unsigned index,
                            tk_card_key *key) {
    tk_key_store *store = context;
    if (!tk_key_store_look_up(store, uid))
        return TK_STORE_FAULT;
    if (index >= store->count)
        return TK_STORE_NO_MORE;
    *key = store->keys[index];
    return TK_STORE_FOUND;
}

static bool write_keys(const tk_key_store *store) {
    const path name = path_of_uid(store);
    tk_file file;
    if (!tk_file_begin(&file, name.text, true))
        return false;
    for (const tk_card_key *key = store->keys; key < store->keys + store->count; key++)
        fprintf(file.stream, "%s %s\n", tk_key_state_name(key->state),
                tk_to_hex(key->key, 8 * TK_CARD_KEY_BYTES).digits);
    return tk_file_commit(&file);
}

bool tk_key_store_save(tk_key_store *store, const tk_card_key *key) {
    if (!tk_key_store_look_up(store, key->uid))
        return false;
    unsigned at = 0;
    while (at < store->count && memcmp(store->keys[at].key, key->key, sizeof key->key) != 0)
        at++;
    if (at == store->count)
        add_key(store, key);
    store->keys[at].state = key->state;
    store->has_uid = write_keys(store); /* after a failure, only the file knows what it holds */
    return store->has_uid;
}

static bool save(void *store, const tk_card_key *key) {
    return tk_key_store_save(store, key);
}

tk_card_store tk_key_store_calls(tk_key_store *store) {
    return (tk_card_store){store, load, store->lock >= 0 ? save : NULL};
}

/* ---- All of them ---- */

static int is_uid(const struct dirent *entry) {
    return strlen(entry->d_name) == UID_DIGITS &&
           strspn(entry->d_name, "0123456789abcdef") == UID_DIGITS;
}

bool tk_key_store_walk(tk_key_store *store, void (*visit)(const tk_key_store *store)) {
    struct dirent **entries = NULL;
    int count = scandir(store->folder, &entries, is_uid, alphasort);
    bool whole = count >= 0 || cannot("read", store->folder);
    for (int i = 0; i < count; i++) {
        uint8_t uid[TK_CARD_UID_BYTES];
        if (tk_from_hex(entries[i]->d_name, uid, sizeof uid) && tk_key_store_look_up(store, uid))
            visit(store);
        else
            whole = false;
    }
    free_entries(entries, count);
    return whole;
}
