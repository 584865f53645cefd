package check;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** One operation on one input: what your code did, and whether that is right. */
final class Run {
    /** How a run ended. */
    enum Ending { RETURNED, CRASHED, UNCALLABLE, TIMEOUT, OUT_OF_MEMORY, TOO_MUCH_OUTPUT }

    final Operation operation;
    final Input input;

    Ending ending = Ending.RETURNED;
    /** The method that was called last, or that cannot be called. */
    Method method;
    /** Follows the name of that method. Empty if every call returned. */
    String message = "";
    /** The file and line where it ended, or "". */
    String location = "";
    /** What each call of save or translate wrote. Empty if the constructor did not return. */
    final List<String> outputs = new ArrayList<>();
    String printed = "";
    /** Whether translate takes a Scanner. */
    boolean readsScanner;
    /** What is wrong with the output, or null. */
    Rules.Flaw flaw;

    Run(Operation operation, Input input) {
        this.operation = operation;
        this.input = input;
        this.method = operation.calls.get(0);
    }

    boolean passed() {
        return ending == Ending.RETURNED && flaw == null;
    }

    boolean wasConstructed() {
        return !outputs.isEmpty();
    }

    /** What the last call wrote. */
    String output() {
        return outputs.isEmpty() ? "" : outputs.get(outputs.size() - 1);
    }

    void write(DataOutputStream reply) throws IOException {
        reply.write(new byte[] {(byte) ending.ordinal(), (byte) method.ordinal()});
        reply.writeUTF(message);
        reply.writeUTF(location);
        reply.writeBoolean(readsScanner);
        reply.write(outputs.size());
        for (String output : outputs) {
            writeText(reply, output);
        }
    }

    void read(DataInputStream reply) throws IOException {
        ending = Ending.values()[reply.readByte()];
        method = Method.values()[reply.readByte()];
        message = reply.readUTF();
        location = reply.readUTF();
        readsScanner = reply.readBoolean();
        for (int left = reply.readByte(); left > 0; left--) {
            outputs.add(readText(reply));
        }
    }

    static void writeText(DataOutputStream out, String text) throws IOException {
        out.writeInt(text.length());
        out.write(Text.bytes(text));
    }

    static String readText(DataInputStream in) throws IOException {
        return Text.of(in.readNBytes(in.readInt()));
    }
}
