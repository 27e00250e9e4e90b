/* The kernels, and the compiled problems that they score. */
#include "scoring.h"

#include "../ridesharing/fitness.h"

#define MAX_SEATS 1000

const struct kernel *find_kernel(const char *name) {
    for (const struct kernel *const *kernel = usable_kernels(); *kernel; kernel++)
        if (strcmp((*kernel)->name, name) == 0)
            return *kernel;
    require(false, "this processor has no such path");
    return NULL;
}

static PyObject *cpu_paths(PyObject *module, PyObject *unused) {
    PyObject *names[3];
    Py_ssize_t count = 0;
    for (const struct kernel *const *kernel = usable_kernels(); *kernel; kernel++)
        names[count++] = PyUnicode_FromString((*kernel)->name);
    return new_tuple(count, names);
}

static PyObject *sigmoid(PyObject *module, PyObject *args) {
    const char *path;
    float x, vmax;
    if (!PyArg_ParseTuple(args, "sff", &path, &x, &vmax) ||
        !require(x == x && vmax > 0, "x or vmax is out of range"))
        return NULL;
    const struct kernel *kernel = find_kernel(path);
    return kernel ? PyFloat_FromDouble(kernel->sigmoid(x, vmax)) : NULL;
}

struct layout {
    struct array values, starts, members, seats, trust_violations, shortfalls;
};

/* The kernel adds up money, and a million for each clash, in 64 bits. */
static void require_small_sums(const struct layout *in) {
    const int32_t *starts = in->starts.items;
    const int32_t *seats = in->seats.items;
    const int64_t *values = in->values.items;
    const int64_t *shortfalls = in->shortfalls.items;
    double clashes = in->members.rows;
    double money = 0;
    for (int32_t p = 0; p < in->seats.rows; p++)
        clashes += 2.0 * seats[p] * (starts[p + 1] - starts[p] + 1);
    for (int32_t n = 0; n < in->values.rows; n++)
        money += (double)llabs(values[n]);
    for (int32_t k = 0; k < in->shortfalls.rows; k++)
        money += (double)shortfalls[k];
    require(clashes < 0x1p31 && money < 0x1p62, "the problem is too large to score");
}

static void check_layout(const struct layout *in, bool repair, int32_t people) {
    int32_t variables = in->values.rows;
    int32_t groups = in->starts.rows - 1;
    require(people >= 0, "people must not be negative");
    /* Features and padded members are counted in 32 bits. */
    require(2.0 * variables + 4.0 * groups + people + in->members.rows + in->trust_violations.rows <
                0x1p30,
            "the problem is too large to score");
    require_amounts(in->values, -MAX_AMOUNT, MAX_AMOUNT);
    require_starts(in->starts, in->members.rows);
    require_indices(in->members, 1, repair ? people : variables);
    require_indices(in->seats, 1, MAX_SEATS + 1);
    require(in->seats.rows <= groups && in->seats.rows <= variables, "seats has the wrong length");
    require(!repair || groups == variables, "starts has the wrong length");
    require_indices(in->trust_violations, 3, variables);
    require_rows(in->shortfalls, in->trust_violations.rows);
    if (require_amounts(in->shortfalls, 0, MAX_AMOUNT))
        require_small_sums(in);
}

static struct problem *compile(const struct layout *in, bool repair, int32_t people) {
    return problem_new(&(struct encoding){
        .repair = repair,
        .variables = in->values.rows,
        .groups = in->starts.rows - 1,
        .passengers = in->seats.rows,
        .people = people,
        .trust_violations = in->trust_violations.rows,
        .values = in->values.items,
        .shortfalls = in->shortfalls.items,
        .starts = in->starts.items,
        .members = in->members.items,
        .seats = in->seats.items,
        .trust_variables = in->trust_violations.items,
    });
}

/* A capsule's context, if it has one, is an object that must outlive it. */
static void release(PyObject *capsule) {
    free(PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule)));
    Py_XDECREF((PyObject *)PyCapsule_GetContext(capsule));
}

PyObject *wrap(void *owned, const char *name) {
    PyObject *capsule = owned ? PyCapsule_New(owned, name, release) : PyErr_NoMemory();
    if (!capsule)
        free(owned);
    return capsule;
}

static PyObject *new_problem(PyObject *module, PyObject *args) {
    int repair, people;
    PyObject *values, *starts, *members, *seats, *trust_violations, *shortfalls;
    if (!PyArg_ParseTuple(args, "piOOOOOO", &repair, &people, &values, &starts, &members, &seats,
                          &trust_violations, &shortfalls))
        return NULL;
    struct loans loans = {0};
    struct layout in;
    in.values = borrow(&loans, values, "values", INT64S, VECTOR);
    in.starts = borrow(&loans, starts, "starts", INT32S, VECTOR);
    in.members = borrow(&loans, members, "members", INT32S, VECTOR);
    in.seats = borrow(&loans, seats, "seats", INT32S, VECTOR);
    in.trust_violations = borrow(&loans, trust_violations, "trust_violations", INT32S, 3);
    in.shortfalls = borrow(&loans, shortfalls, "shortfalls", INT64S, VECTOR);
    check_layout(&in, repair, people);
    PyObject *capsule = failed() ? NULL : wrap(compile(&in, repair, people), "problem");
    give_back(&loans);
    return capsule;
}

struct space compiled_space(PyObject *capsule, const struct kernel *kernel) {
    const struct problem *problem = PyCapsule_GetPointer(capsule, "problem");
    if (!problem)
        return (struct space){0};
    return (struct space){.variables = problem->variables,
                          .compiled = compiled_rides(problem, kernel->name)};
}

static PyObject *evaluate_vectors(PyObject *module, PyObject *args) {
    PyObject *capsule, *object;
    const char *path;
    if (!PyArg_ParseTuple(args, "OsO", &capsule, &path, &object))
        return NULL;
    const struct problem *problem = PyCapsule_GetPointer(capsule, "problem");
    if (!problem)
        return NULL;
    const struct kernel *kernel = find_kernel(path);
    struct loans loans = {0};
    struct array vectors = borrow(&loans, object, "vectors", BOOLS, problem->variables);
    size_t count = (size_t)vectors.rows;
    int64_t *fitness;
    uint8_t *solutions;
    PyObject *result = TUPLE(new_bytes(count * sizeof *fitness, &fitness),
                             new_bytes(count * (size_t)problem->variables, &solutions));
    if (result) {
        PyThreadState *thread = PyEval_SaveThread();
        bool done = evaluate(problem, kernel->name, count, vectors.items, fitness, solutions);
        PyEval_RestoreThread(thread);
        if (!done) {
            Py_DECREF(result);
            result = PyErr_NoMemory();
        }
    }
    give_back(&loans);
    return result;
}

PyMethodDef scoring_methods[] = {
    {"cpu_paths", cpu_paths, METH_NOARGS, NULL},
    {"sigmoid", sigmoid, METH_VARARGS, NULL},
    {"new_problem", new_problem, METH_VARARGS, NULL},
    {"evaluate", evaluate_vectors, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};
