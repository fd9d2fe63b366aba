id: sgrand_encoder
label: SGRAND Encoder
category: '[sgrand]'
flags: [python]

parameters:
-   {id: code, label: Code, dtype: string, default: 'nr-ul:128,105'}

inputs:
-   {domain: stream, dtype: byte}

outputs:
-   {domain: stream, dtype: byte}

templates:
    imports: import sgrand.gnuradio
    make: sgrand.gnuradio.StreamEncoder(${code})

documentation: |-
    Turns each k message bits into n code bits, a byte each.

    Code: a SPEC such as nr-ul:128,105, bch:127,106 or h:FILE. "sgrand info" lists the families.

file_format: 1
