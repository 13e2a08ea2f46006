extern double T[16];
