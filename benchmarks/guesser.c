/* A served program that guesses blindly, POPULATION vectors at a time.
 *
 * Usage: guesser POPULATION fresh|ready. With `ready` it prints its first population again and
 * again, and skips the answers, so that its own printf and scanf are no part of the time. */
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    int size;
    long budget, seed;
    char answer[128];
    if (argc != 3 || scanf("%d %ld %ld ", &size, &budget, &seed) != 3)
        return 1;
    for (int line = 0; line < 2; line++)
        while (getchar() != '\n')
            continue;
    const int population = atoi(argv[1]);
    const int fresh = argv[2][0] == 'f';
    const size_t room = (size_t)population * size * 26;
    char *text = malloc(room), *end = text;
    setvbuf(stdout, malloc(room), _IOFBF, room);
    srand48(seed);
    for (;;) {
        if (fresh || end == text) {
            end = text;
            for (int k = 1; k <= population * size; k++)
                end += sprintf(end, "%.17g%c", 10 * drand48() - 5, k % size ? ' ' : '\n');
        }
        fwrite(text, 1, (size_t)(end - text), stdout);
        fflush(stdout);
        for (int k = 0; k < population; k++) {
            double cost, violation;
            if (!fgets(answer, sizeof answer, stdin))
                return 0;
            if (fresh && sscanf(answer, "%lf %lf", &cost, &violation) != 2)
                return 1;
        }
    }
}
