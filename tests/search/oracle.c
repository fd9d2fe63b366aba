#include "oracle.h"

#include "cases.h"

double weight_of(const uint8_t *word, const float *llrs, size_t n)
{
    double weight = 0;
    for (size_t i = 0; i < n; i++) {
        weight += word[i] != (llrs[i] < 0) ? fabsf(llrs[i]) : 0;
    }
    return weight;
}

void codeword_number(const sgrand_code *code, size_t index, uint8_t *codeword)
{
    uint8_t message[MAX_BRUTE_BITS];
    for (size_t i = 0; i < MAX_BRUTE_BITS; i++) {
        message[i] = index >> i & 1;
    }
    sgrand_encode(code, message, codeword);
}

static int by_value(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

size_t sort_weights(double *weights, size_t count)
{
    qsort(weights, count, sizeof *weights, by_value);
    while (count && isinf(weights[count - 1])) {
        count--;
    }
    return count;
}

size_t brute_force_weights(const sgrand_code *code, const float *llrs, double *weights)
{
    const size_t count = (size_t)1 << sgrand_code_k(code);
    for (size_t index = 0; index < count; index++) {
        uint8_t codeword[MAX_BITS];
        codeword_number(code, index, codeword);
        weights[index] = weight_of(codeword, llrs, sgrand_code_n(code));
    }
    return sort_weights(weights, count);
}

double trellis_weight(const sgrand_code *code, const float *llrs)
{
    static double least[1 << MAX_BRUTE_BITS];
    static double before[1 << MAX_BRUTE_BITS];
    const size_t n = sgrand_code_n(code);
    const size_t states = (size_t)1 << (n - sgrand_code_k(code));
    uint8_t word[MAX_BITS] = {0};
    const uint64_t target = sgrand_syndrome(code, word);
    for (size_t state = 0; state < states; state++) {
        least[state] = state ? INFINITY : 0;
    }
    for (size_t i = 0; i < n; i++) {
        word[i] = 1;
        const uint64_t column = sgrand_syndrome(code, word) ^ target;
        word[i] = 0;
        memcpy(before, least, states * sizeof *least);
        for (size_t state = 0; state < states; state++) {
            const double as_zero = before[state] + (llrs[i] < 0 ? -llrs[i] : 0);
            const double as_one = before[state ^ column] + (llrs[i] < 0 ? 0 : llrs[i]);
            least[state] = as_zero < as_one ? as_zero : as_one;
        }
    }
    return least[target];
}

void brute_force_places(const float *llrs, size_t n, double weight, uint64_t places[2])
{
    places[0] = 1;
    places[1] = 0;
    for (size_t pattern = 0; pattern < (size_t)1 << n; pattern++) {
        double other = 0;
        for (size_t i = 0; i < n; i++) {
            other += pattern >> i & 1 ? fabsf(llrs[i]) : 0;
        }
        places[0] += other < weight && !weights_tie(other, weight);
        places[1] += other < weight || weights_tie(other, weight);
    }
}
