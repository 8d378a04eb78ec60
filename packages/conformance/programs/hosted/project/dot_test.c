// dot_test FILE SUM passes if the squares of the numbers in FILE add up to SUM.
#include <stdio.h>
#include <stdlib.h>

float dot(const float *a, const float *b, int count);

int main(int argc, char **argv) {
  FILE *file = argc == 3 ? fopen(argv[1], "r") : NULL;
  if (!file) return 2;
  float values[100];
  int count = 0;
  while (count < 100 && fscanf(file, "%f", &values[count]) == 1) count++;
  return dot(values, values, count) != atof(argv[2]);
}
