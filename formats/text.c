typedef int sg_formats_unit;
