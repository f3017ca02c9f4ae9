/* Bounded model checking of a shift register, with an interpolant between each
 * step and the next. A second solver checks every result. */

#include <stdio.h>
#include <stdlib.h>

#include "craig.h"

#define REQUIRE(condition)                                              \
  do {                                                                  \
    if (!(condition)) {                                                 \
      fprintf(stderr, "line %d: not true: %s\n", __LINE__, #condition); \
      exit(1);                                                          \
    }                                                                   \
  } while (0)

/* One token circles among three bits, so no two are ever set together. */
enum { BITS = 3, STEPS = 4, PARTS = STEPS + 2, VARIABLES = BITS * (STEPS + 1) };

static int32_t bit(int time, int index) { return 1 + BITS * time + index % BITS; }

static void clause(void *solver, int32_t first, int32_t second) {
  ipasir_add(solver, first);
  if (second) ipasir_add(solver, second);
  ipasir_add(solver, 0);
}

/* Part 0 is the initial state, the last part is a bad state, and the others are steps. */
static void add_part(void *solver, int part) {
  for (int i = 0; i < BITS; i++) {
    if (part == 0) {
      clause(solver, i == 0 ? bit(0, i) : -bit(0, i), 0);
    } else if (part <= STEPS) {
      clause(solver, -bit(part - 1, i), bit(part, i + 1));
      clause(solver, bit(part - 1, i), -bit(part, i + 1));
    } else {
      clause(solver, bit(STEPS, i), bit(STEPS, i + 1));
    }
  }
}

/* Each interpolant follows from the one before it and the part between them. */
static void check_chain(const craig_cnf *cnf) {
  void *checker = ipasir_init();
  for (size_t i = 0; i < cnf->literal_count; i++) ipasir_add(checker, cnf->literals[i]);
  REQUIRE(ipasir_solve(checker) == 10);
  for (int part = 0; part < PARTS; part++) {
    REQUIRE(craig_push(checker) == CRAIG_OK);
    add_part(checker, part);
    if (part > 0) ipasir_assume(checker, cnf->outputs[part - 1]);
    if (part < PARTS - 1) ipasir_assume(checker, -cnf->outputs[part]);
    REQUIRE(ipasir_solve(checker) == 20);
    REQUIRE(craig_pop(checker) == CRAIG_OK);
  }
  ipasir_release(checker);
}

/* The value of the first output where bit i of `state` is that bit of the register. */
static unsigned evaluate(const craig_aig *aig, unsigned state) {
  unsigned char *nodes = (unsigned char *)calloc(1 + aig->input_count + aig->gate_count, 1);
  size_t next = 1;
  REQUIRE(nodes);
  for (size_t i = 0; i < aig->input_count; i++)
    nodes[next++] = state >> (aig->inputs[i] - 1) % BITS & 1;
  for (size_t i = 0; i < aig->gate_count; i++) {
    uint32_t a = aig->gates[2 * i], b = aig->gates[2 * i + 1];
    nodes[next++] = (nodes[a / 2] ^ a % 2) & (nodes[b / 2] ^ b % 2);
  }
  unsigned value = nodes[aig->outputs[0] / 2] ^ aig->outputs[0] % 2;
  free(nodes);
  return value;
}

static int stop_if_set(void *flag) { return *(int *)flag; }

int main(void) {
  void *solver = ipasir_init();
  int stop = 0;
  ipasir_set_terminate(solver, &stop, stop_if_set);
  REQUIRE(craig_set_option(solver, "system", "mcmillan") == CRAIG_OK);
  for (int part = 0; part < PARTS; part++) {
    if (part == PARTS - 1) {
      /* Without the bad state there is a model, and so no interpolant. */
      REQUIRE(ipasir_solve(solver) == 10);
      REQUIRE(ipasir_val(solver, bit(STEPS, STEPS)) > 0);
      REQUIRE(craig_interpolate_sequence(solver, PARTS) == CRAIG_ERROR_STATE);
      printf("as expected: %s\n", craig_error_message(solver));
    }
    REQUIRE(craig_set_part(solver, part) == CRAIG_OK);
    add_part(solver, part);
  }
  REQUIRE(ipasir_solve(solver) == 20);

  craig_cnf cnf;
  REQUIRE(craig_interpolate_sequence(solver, PARTS) == CRAIG_OK);
  REQUIRE(craig_get_cnf(solver, VARIABLES + 1, &cnf) == CRAIG_OK);
  REQUIRE(cnf.output_count == PARTS - 1);
  check_chain(&cnf);

  /* The same refutation, cut after one step: the token is in bit 1. */
  const uint32_t a[] = {0, 1};
  craig_aig aig;
  REQUIRE(craig_interpolate(solver, a, 2) == CRAIG_OK);
  REQUIRE(craig_get_aig(solver, &aig) == CRAIG_OK);
  for (size_t i = 0; i < aig.input_count; i++)
    REQUIRE(bit(1, 0) <= aig.inputs[i] && aig.inputs[i] <= bit(1, BITS - 1));
  REQUIRE(evaluate(&aig, 2));
  REQUIRE(!evaluate(&aig, 3) && !evaluate(&aig, 5) && !evaluate(&aig, 6) && !evaluate(&aig, 7));

  stop = 1;
  REQUIRE(ipasir_solve(solver) == 0);
  ipasir_release(solver);
  printf("%s: all interpolants check\n", ipasir_signature());
  return 0;
}
