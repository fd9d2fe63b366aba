/* Ctrl-C, and the signals with which mpirun and batch systems end a job. */
#ifndef SGRAND_SIM_INTERRUPT_H
#define SGRAND_SIM_INTERRUPT_H

void catch_interrupts(void);

/* The signal that came, or 0. Any thread may ask. */
int interruption(void);

#endif
