#include "callback.h"

#include <math.h>

/* Each batch is a new array that the search never reads, so the function may keep or change it. */
static void *new_batch(struct callback *callback, int32_t count) {
    struct python_callback *python = (struct python_callback *)callback;
    if (failed()) /* a signal's handler has raised, within this generation */
        return NULL;
    python->batch =
        PyObject_CallFunction(python->empty, "(ii)O", count, python->size, python->dtype);
    if (!python->batch)
        return NULL;
    Py_buffer buffer;
    void *vectors = NULL;
    if (PyObject_GetBuffer(python->batch, &buffer, PyBUF_WRITABLE) == 0) {
        Py_ssize_t item_size = python->bounds == Py_None ? 1 : sizeof(double);
        if (require(buffer.len == item_size * count * python->size, "a batch has the wrong size"))
            vectors = buffer.buf;
        PyBuffer_Release(&buffer); /* the memory stays, since nothing else holds the array */
    }
    if (!vectors)
        Py_CLEAR(python->batch);
    return vectors;
}

/* Copy an array of up to `most` float64s, times `sign`, and give their number. Gives -1 unless all
 * are within +-largest, which NaN is not. Raises where it is no such array. */
static int32_t copy_values(PyObject *array, int32_t most, double sign, double largest,
                           double *restrict fitness) {
    struct loans loans = {0};
    struct array given = borrow(&loans, array, "fitness", DOUBLES, VECTOR);
    int32_t within = 0;
    if (require(given.rows <= most, "fitness has the wrong length")) {
        const double *values = given.items;
        for (int32_t k = 0; k < given.rows; k++) {
            fitness[k] = sign * values[k];
            within += fabs(values[k]) <= largest;
        }
    }
    give_back(&loans);
    return within == given.rows ? within : -1;
}

/* The same for a list of floats. It raises nothing. */
static int32_t copy_list(PyObject *list, int32_t count, double sign, double largest,
                         double *restrict fitness) {
    if (PyList_Size(list) != count)
        return -1;
    for (int32_t k = 0; k < count; k++) {
        PyObject *item = PyList_GetItem(list, k);
        const double value = PyFloat_CheckExact(item) ? PyFloat_AsDouble(item) : NAN;
        if (!(fabs(value) <= largest))
            return -1;
        fitness[k] = sign * value;
    }
    return count;
}

static int32_t evaluate_batch(struct callback *callback, int32_t count, double *fitness) {
    struct python_callback *python = (struct python_callback *)callback;
    const PyTypeObject *plain_array = Py_TYPE(python->batch);
    PyObject *given = PyObject_CallFunctionObjArgs(python->call, python->batch, NULL);
    int32_t scored = 0;
    /* A subclass will not do: a masked array shows what is under its mask. */
    if (given && Py_TYPE(given) == plain_array)
        scored = copy_values(given, count, python->sign, python->largest, fitness);
    else if (given && PyList_CheckExact(given))
        scored = copy_list(given, count, python->sign, python->largest, fitness);
    if (given && scored < count) { /* to_fitness converts it, refuses it, or lets it be short */
        PyErr_Clear();
        PyObject *converted = PyObject_CallFunction(python->to_fitness, "Oi", given, count);
        scored = copy_values(converted, count, 1, INFINITY, fitness);
        require(scored >= 0, "a fitness is NaN");
        Py_XDECREF(converted);
    }
    Py_XDECREF(given);
    Py_CLEAR(python->batch);
    return failed() ? 0 : scored;
}

bool read_callback(PyObject *tuple, struct python_callback *python) {
    *python = (struct python_callback){.callback = {new_batch, evaluate_batch}};
    return PyArg_ParseTuple(tuple, "OddOOOiO", &python->call, &python->sign, &python->largest,
                            &python->to_fitness, &python->empty, &python->dtype, &python->size,
                            &python->bounds) &&
           require(fabs(python->sign) == 1, "sign must be 1 or -1") &&
           require(python->size > 0, "size must be positive");
}
