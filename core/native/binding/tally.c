/* The count of a plug-in's evaluations, and a short way to make the usual one.
 *
 * Tally is the base class of Evaluator, in algorithms/evaluator.py. Most libraries ask for one real
 * vector at a time, and Python's checks of it would take many times as long as a cheap objective.
 * So `cost_if_plain` does here what needs no decision, and leaves the rest to the subclass. */
#include "float_rows.h"

#include <structmember.h>

/* The arguments of `_take_shortcut`, which _native.pyi describes. */
struct shortcut {
    PyObject *call;
    const struct float_rows *room; /* for a tuple, or NULL where `call` takes an array */
    double sign, largest;
    PyObject *array_type, *float64;
    const char *bounds; /* a low and a high double for each variable */
    Py_ssize_t size;
    PyObject *acquire, *release, *is_late;
};

struct tally {
    PyObject base;
    long long evaluations, last_evaluation;
    double to_beat;
    char has_failed;
    PyObject *arguments; /* owns all that the shortcut points to; NULL where there is none */
    struct shortcut shortcut;
};

static PyObject *copy_name, *dtype_name;

/* A subclass will not do: its `copy` could give anything. The buffer's format would tell the type
 * of the items too, but NumPy takes long to write that. */
static bool is_plain_array(const struct shortcut *shortcut, PyObject *given) {
    if ((PyObject *)Py_TYPE(given) != shortcut->array_type)
        return false;
    PyObject *dtype = PyObject_GetAttr(given, dtype_name);
    const bool is_plain = dtype == shortcut->float64;
    Py_XDECREF(dtype);
    return is_plain;
}

/* Whether it is one vector, with each coordinate within its bounds, which NaN is not. */
static bool is_sound(const struct shortcut *shortcut, const Py_buffer *vector) {
    const double *x = vector->buf;
    if (vector->ndim != 1 || vector->len != shortcut->size * (Py_ssize_t)sizeof *x ||
        (uintptr_t)vector->buf % sizeof *x != 0)
        return false;
    for (Py_ssize_t n = 0; n < shortcut->size; n++) {
        double range[2];
        memcpy(range, shortcut->bounds + (size_t)n * sizeof range, sizeof range);
        if (!(range[0] <= x[n] && x[n] <= range[1]))
            return false;
    }
    return true;
}

/* The objective's own copy of a sound vector. NULL, with nothing raised, for anything else. */
static PyObject *new_argument(const struct shortcut *shortcut, PyObject *given) {
    PyObject *argument = NULL;
    Py_buffer vector;
    if (is_plain_array(shortcut, given) && PyObject_GetBuffer(given, &vector, PyBUF_ND) == 0) {
        if (is_sound(shortcut, &vector))
            argument = shortcut->room ? Py_XNewRef(fill_row(shortcut->room, 0, vector.buf))
                                      : PyObject_CallMethodObjArgs(given, copy_name, NULL);
        PyBuffer_Release(&vector);
    }
    if (!argument)
        PyErr_Clear();
    return argument;
}

/* Calls it with no arguments. Gives whether it said True, or -1 where it raised. */
static int ask(PyObject *function) {
    PyObject *answer = PyObject_CallNoArgs(function);
    const int is_true = answer ? answer == Py_True : -1;
    Py_XDECREF(answer);
    return is_true;
}

/* Count the evaluation that gave this value, and give its cost. A new best, and whatever is no
 * ordinary float, go to the subclass. */
static PyObject *count_value(struct tally *tally, PyObject *vector, PyObject *value) {
    if (PyFloat_Check(value)) {
        const double fitness = tally->shortcut.sign * PyFloat_AsDouble(value);
        if (-tally->shortcut.largest <= fitness && fitness <= tally->to_beat) {
            tally->evaluations++;
            return PyFloat_FromDouble(0.0 - fitness);
        }
    }
    return PyObject_CallMethod((PyObject *)tally, "_count_value", "OO", vector, value);
}

/* Tell the subclass of the error that is raised, release the lock, and raise the error again. */
static void release_after_error(struct tally *tally) {
    PyObject *type, *error, *traceback;
    PyErr_Fetch(&type, &error, &traceback);
    PyErr_NormalizeException(&type, &error, &traceback);
    Py_XDECREF(PyObject_CallMethod((PyObject *)tally, "_note_error", "O", error));
    PyErr_Clear();
    ask(tally->shortcut.release);
    PyErr_Restore(type, error, traceback);
}

/* The cost of a sound vector, or None where the run may be over. */
static PyObject *cost_of(struct tally *tally, PyObject *vector, PyObject *argument) {
    const struct shortcut *shortcut = &tally->shortcut;
    const int is_late = shortcut->is_late == Py_None ? 0 : ask(shortcut->is_late);
    if (is_late > 0)
        Py_RETURN_NONE;
    if (is_late < 0 || ask(shortcut->acquire) < 0)
        return NULL;
    PyObject *cost;
    if (tally->has_failed || tally->evaluations >= tally->last_evaluation) {
        cost = Py_NewRef(Py_None);
    } else {
        PyObject *value = PyObject_CallFunctionObjArgs(shortcut->call, argument, NULL);
        cost = value ? count_value(tally, vector, value) : NULL;
        Py_XDECREF(value);
    }
    if (!cost)
        release_after_error(tally);
    else if (ask(shortcut->release) < 0)
        Py_CLEAR(cost);
    return cost;
}

static PyObject *cost_if_plain(PyObject *self, PyObject *vector) {
    struct tally *tally = (struct tally *)self;
    PyObject *argument = tally->arguments ? new_argument(&tally->shortcut, vector) : NULL;
    if (!argument)
        Py_RETURN_NONE;
    PyObject *cost = cost_of(tally, vector, argument);
    Py_DECREF(argument);
    return cost;
}

static PyObject *take_shortcut(PyObject *self, PyObject *args) {
    struct tally *tally = (struct tally *)self;
    struct shortcut s = {0};
    PyObject *room, *bounds;
    /* Another thread may be on the first one, whose parts must then stay. */
    if (!require(!tally->arguments, "a tally takes only one shortcut") ||
        !PyArg_ParseTuple(args, "OOddOOSOOO", &s.call, &room, &s.sign, &s.largest, &s.array_type,
                          &s.float64, &bounds, &s.acquire, &s.release, &s.is_late))
        return NULL;
    s.bounds = PyBytes_AsString(bounds);
    s.size = PyBytes_Size(bounds) / (Py_ssize_t)(2 * sizeof(double));
    s.room = room == Py_None ? NULL : open_float_rows(room);
    if (!require(!s.room || s.room->columns == s.size, "the room is for another size"))
        return NULL;
    tally->shortcut = s;
    tally->arguments = Py_NewRef(args);
    Py_RETURN_NONE;
}

static int traverse(PyObject *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE(self));
    Py_VISIT(((struct tally *)self)->arguments);
    return 0;
}

static void deallocate(PyObject *self) {
    PyTypeObject *type = Py_TYPE(self);
    PyObject_GC_UnTrack(self);
    Py_XDECREF(((struct tally *)self)->arguments);
    PyObject_GC_Del(self);
    Py_DECREF(type);
}

static PyMethodDef methods[] = {
    {"cost_if_plain", cost_if_plain, METH_O, NULL},
    {"_take_shortcut", take_shortcut, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyMemberDef members[] = {
    {"evaluations", T_LONGLONG, offsetof(struct tally, evaluations), 0, NULL},
    {"_last_evaluation", T_LONGLONG, offsetof(struct tally, last_evaluation), 0, NULL},
    {"_to_beat", T_DOUBLE, offsetof(struct tally, to_beat), 0, NULL},
    {"_has_failed", T_BOOL, offsetof(struct tally, has_failed), 0, NULL},
    {NULL, 0, 0, 0, NULL},
};

int add_tally(PyObject *module) {
    static PyType_Slot slots[] = {
        {Py_tp_methods, methods},
        {Py_tp_members, members},
        {Py_tp_traverse, traverse},
        {Py_tp_dealloc, deallocate},
        {0, NULL},
    };
    static PyType_Spec spec = {"twoheads_core._native.Tally", sizeof(struct tally), 0,
                               Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC,
                               slots};
    copy_name = PyUnicode_InternFromString("copy");
    dtype_name = PyUnicode_InternFromString("dtype");
    PyObject *type = failed() ? NULL : PyType_FromSpec(&spec);
    const int status = PyModule_AddObjectRef(module, "Tally", type);
    Py_XDECREF(type);
    return status;
}
