/* Searches. Each owns its memory, and reaches Python as a capsule, whose context is its objective:
 * a compiled problem, or a callback. */
#include "callback.h"
#include "caller.h"
#include "scoring.h"

#include "../search/strategies.h"

#define MAX_BOUND 1e300 /* leaves room for F times a difference */

static void set_strategies(struct parameters *s, const char *named, Py_ssize_t count) {
    if (s->family == SANSDE2008) {
        s->strategy[s->strategies++] = 1;
        s->strategy[s->strategies++] = CURRENT_TO_BEST_2;
    } else if (s->family == JADE || s->family == LSHADE) {
        s->strategy[s->strategies++] = CURRENT_TO_PBEST;
    } else if (require(count >= 1 && count <= STRATEGIES, "too few or too many strategies")) {
        for (Py_ssize_t k = 0; k < count; k++)
            if (require(named[k] >= 1 && named[k] <= STRATEGIES, "no such strategy"))
                s->strategy[s->strategies++] = named[k];
    }
}

/* In the order of Parameters, in algorithms/evolution/native.py. */
static struct parameters read_parameters(PyObject *tuple) {
    struct parameters s = {0};
    const char *strategies;
    Py_ssize_t count;
    if (PyArg_ParseTuple(tuple, "iy#iLKLffdippppdddippd", &s.family, &strategies, &count,
                         &s.population, &s.evaluations, &s.seed, &s.learning, &s.vmax, &s.cr, &s.f,
                         &s.stored, &s.init_unit, &s.update_immediate, &s.parent_redrawn,
                         &s.ties_stay, &s.p, &s.archive, &s.c, &s.memories, &s.f_drawn_run,
                         &s.follow_code, &s.target))
        set_strategies(&s, strategies, count);
    return s;
}

static bool within(double x, double low, double high) { return x >= low && x <= high; }

static void check_parameters(const struct parameters *s, struct space space) {
    require(within(s->family, DE, LSHADE), "no such family");
    require(s->population <= MAX_POPULATION &&
                (s->population + (int64_t)WIDEST) * space.variables < INT32_MAX,
            "the population is too large");
    for (int32_t k = 0; k < s->strategies; k++)
        require(s->population > picks_needed(s->strategy[k]), "the population is too small");
    require(s->vmax > 0 && s->vmax <= 1e30f, "vmax is out of range");
    require(within(s->cr, 0, 1), "cr is out of range");
    require(s->f <= 2, "f is out of range");
    require(within(s->stored, STORED_RAW, STORED_BITS), "stored is out of range");
    require(within(s->p, 0, 1), "p is out of range");
    require(within(s->archive, 0, 10), "archive is out of range");
    require(within(s->c, 0, 1), "c is out of range");
    require(within(s->memories, 1, MAX_MEMORIES), "memories is out of range");
    bool from_paper = s->family == DE || s->family == SANSDE;
    bool about_bits = s->stored || s->init_unit || s->parent_redrawn;
    require(from_paper || !(about_bits || s->update_immediate), "this family has no readings");
    require(!space.bounds || !about_bits, "this reading needs bits");
}

static struct space read_space(PyObject *objective, const struct kernel *kernel,
                               struct loans *loans) {
    if (!PyTuple_Check(objective))
        return compiled_space(objective, kernel);
    struct python_callback python;
    if (!read_callback(objective, &python))
        return (struct space){0};
    struct space space = {.variables = python.size};
    if (python.bounds == Py_None)
        return space;
    struct array table = borrow(loans, python.bounds, "bounds", DOUBLES, 2);
    if (!require_rows(table, space.variables))
        return space;
    space.bounds = table.items;
    for (const double *pair = space.bounds; pair < space.bounds + 2 * (size_t)table.rows; pair += 2)
        require(within(pair[0], -MAX_BOUND, pair[1]) && pair[1] <= MAX_BOUND,
                "bounds are out of range or out of order");
    return space;
}

static PyObject *new_search(PyObject *module, PyObject *args) {
    PyObject *objective, *tuple;
    const char *path;
    if (!PyArg_ParseTuple(args, "OsO!", &objective, &path, &PyTuple_Type, &tuple))
        return NULL;
    struct parameters parameters = read_parameters(tuple);
    const struct kernel *kernel = find_kernel(path);
    if (failed())
        return NULL;
    struct loans loans = {0};
    struct space space = read_space(objective, kernel, &loans);
    check_parameters(&parameters, space);
    PyObject *capsule = failed() ? NULL : wrap(search_new(space, kernel, parameters), "search");
    give_back(&loans);
    if (capsule)
        PyCapsule_SetContext(capsule, Py_NewRef(objective));
    return capsule;
}

/* The GIL is kept: a generation takes less time than winning it back from another thread. */
static void advance_by_callback(struct search *search, PyObject *objective, int64_t count,
                                struct list *improvements) {
    struct python_callback python;
    if (!read_callback(objective, &python))
        return;
    search->callback = &python.callback;
    search->kernel->advance(search, count, improvements);
    search->callback = NULL;
}

static PyObject *advance(PyObject *module, PyObject *args) {
    PyObject *capsule;
    long long count;
    PyObject *says_stop = Py_None;
    if (!PyArg_ParseTuple(args, "OL|O", &capsule, &count, &says_stop) ||
        !require(count >= 0, "count is negative"))
        return NULL;
    struct search *search = PyCapsule_GetPointer(capsule, "search");
    if (!search)
        return NULL;
    struct list improvements = {0};
    struct python_caller python = new_caller(says_stop);
    search->caller = &python.caller;
    /* Under another name, neither another thread nor the callback can open it meanwhile. */
    PyCapsule_SetName(capsule, "busy search");
    if (is_compiled(search)) {
        python.thread = PyEval_SaveThread();
        search->kernel->advance(search, count, &improvements);
        PyEval_RestoreThread(python.thread);
    } else {
        advance_by_callback(search, PyCapsule_GetContext(capsule), count, &improvements);
    }
    PyCapsule_SetName(capsule, "search");
    search->caller = NULL;
    return list_bytes(&improvements);
}

static PyObject *read_search(PyObject *module, PyObject *args) {
    PyObject *capsule;
    const char *name;
    if (!PyArg_ParseTuple(args, "Os", &capsule, &name))
        return NULL;
    const struct search *s = PyCapsule_GetPointer(capsule, "search");
    if (!s)
        return NULL;
    const Py_ssize_t individuals = s->population;
    const Py_ssize_t padded = s->padded_population;
    const Py_ssize_t strategies = s->parameters.strategies;
    const Py_ssize_t row_bytes = (Py_ssize_t)s->width * (s->in_doubles ? 8 : 4);
    const Py_ssize_t words = s->on_bits ? padded / BLOCK * s->block_words : 0;
    const struct {
        const char *name;
        const void *items;
        Py_ssize_t bytes;
    } fields[] = {
        {"best_vector", s->best_vector, (Py_ssize_t)vector_bytes(s)},
        {"evaluations", &s->evaluations, 8},
        {"invalid_evaluations", &s->invalid_evaluations, 8},
        {"successes", s->learned.successes, strategies * 8},
        {"trials", s->learned.trials, strategies * 8},
        {"probabilities", s->learned.probability, strategies * 8},
        {"f", &s->parameters.f, 8},
        {"fp", &s->learned.fp, 8},
        {"crm", &s->learned.crm, 8},
        {"memory_f", s->learned.memory_f, s->parameters.memories * 8},
        {"memory_cr", s->learned.memory_cr, s->parameters.memories * 8},
        /* The rest are for tests, which check a generation at a time. */
        {"rows", s->rows, (2 * s->parameters.population + s->archived) * row_bytes},
        {"place", s->place, individuals * 4},
        {"fitness", s->fitness, individuals * 8},
        {"trial_fitness", s->trial_fitness, individuals * 8},
        {"bits", s->bits, words * 4},
        {"redrawn_bits", s->redrawn_bits, words * 4},
        {"scale", s->draws.scale, padded * 4},
        {"cr", s->draws.cr, padded * 4},
        {"choice", s->draws.choice, padded * 4},
        {"is_cauchy", s->draws.is_cauchy, padded * 4},
        {"picks", s->draws.pick[0], s->picks * padded * 4},
        {"terms", s->draws.term[0], s->terms * padded * 4},
    };
    for (size_t k = 0; k < sizeof fields / sizeof *fields; k++)
        if (strcmp(fields[k].name, name) == 0)
            return PyBytes_FromStringAndSize(fields[k].items, fields[k].bytes);
    return PyErr_Format(PyExc_ValueError, "a search has no %s", name);
}

PyMethodDef search_methods[] = {
    {"new_search", new_search, METH_VARARGS, NULL},
    {"advance", advance, METH_VARARGS, NULL},
    {"read_search", read_search, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
