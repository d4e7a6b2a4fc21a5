package org.epibound.input.text;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import org.apache.commons.io.input.ReaderInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.io.compress.BZip2Codec;
import org.apache.hadoop.io.compress.SplitCompressionInputStream;
import org.apache.hadoop.io.compress.SplittableCompressionCodec;
import org.epibound.input.file.InputFile;
import org.epibound.input.file.Split;

/** A file's content from the start of a split, and how much of that is the split's own. */
final class SplitStream implements Closeable {
  private static final long BZIP2_END_MARK = 0x177245385090L;

  private final InputStream in;
  private final Charset charset;
  private final long storedEnd;
  private long owned;
  private long delivered;

  SplitStream(InputFile file, Charset written, Split split, Configuration hadoop)
      throws IOException {
    storedEnd = split.end();
    owned = Long.MAX_VALUE;
    charset = Encodings.splitsOnBytes(written) ? written : StandardCharsets.UTF_8;
    if (!charset.equals(written)) {
      in =
          ReaderInputStream.builder()
              .setReader(new InputStreamReader(file.open(hadoop), written))
              .setCharset(charset)
              .get();
    } else if (split.whole()) {
      in = file.open(hadoop);
    } else if (file.compression() == InputFile.Compression.BZIP2) {
      if (split.end() == Long.MAX_VALUE) {
        requireEndMark(file, hadoop);
      }
      BZip2Codec codec = new BZip2Codec();
      codec.setConf(hadoop);
      in =
          codec.createInputStream(
              file.openRaw(hadoop),
              null,
              split.start(),
              Math.min(split.end(), file.length()),
              SplittableCompressionCodec.READ_MODE.BYBLOCK);
    } else {
      FSDataInputStream raw = file.openRaw(hadoop);
      raw.seek(split.start());
      in = raw;
      owned = split.end() - split.start();
    }
  }

  /** Reading by blocks cannot tell a file that was cut between two of them from a whole one. */
  private static void requireEndMark(InputFile file, Configuration hadoop) throws IOException {
    // The mark's 48 bits are followed by a checksum of 32 and up to 7 of padding.
    byte[] tail = new byte[11];
    try (FSDataInputStream raw = file.openRaw(hadoop)) {
      raw.readFully(file.length() - tail.length, tail);
    }
    long bits = ByteBuffer.wrap(tail).getLong() >>> 8;
    if (IntStream.range(0, 8)
        .noneMatch(padding -> ((bits >>> padding) & 0xFFFFFFFFFFFFL) == BZIP2_END_MARK)) {
      throw new IOException("it ends too early");
    }
  }

  /** The encoding of the bytes that {@link #read} gives. */
  Charset charset() {
    return charset;
  }

  /** The length of the split's content. For bzip2 it is known only once reading has passed it. */
  long owned() {
    return owned;
  }

  int read(byte[] buffer) throws IOException {
    // No read spans two bzip2 blocks, and the position moves as a block begins.
    int count = in.read(buffer, 0, buffer.length);
    if (owned == Long.MAX_VALUE
        && in instanceof SplitCompressionInputStream blocks
        && blocks.getPos() > storedEnd) {
      owned = delivered;
    }
    delivered += Math.max(count, 0);
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
