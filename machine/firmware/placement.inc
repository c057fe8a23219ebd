; Checks on fixed addresses. Each stops the build when it fails.

; Pads up to an address that other software knows.
place_at        macro address
                if $ > address
                .error The code before this point has grown past a fixed address
                endif
                ds address - $, 0FFh
                endm

; For what must follow on without a gap.
must_be_at      macro address
                if $ != address
                .error This point has moved from its fixed address
                endif
                endm
